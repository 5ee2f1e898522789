import { Check, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, countedEntries } from '../../shared/wording.ts';
import { Spinner } from '../ui/notice.tsx';
import { useSearches } from './search-store.ts';

export function SearchCount({ viewId }: { viewId: string }): ReactElement {
  const { count = 0, outcome } = useSearches((all) => all[viewId]?.status) ?? {};
  const referrals = outcome?.referrals.length ?? 0;
  const state = outcome?.incomplete
    ? 'incomplete'
    : referrals > 0
      ? `${counted(referrals, 'referral')} not followed`
      : 'complete';
  const isWhole = state === 'complete';
  return (
    <span className={`line search-count ${isWhole ? 'quiet' : 'caution'}`}>
      {!outcome ? <Spinner /> : isWhole ? <Check /> : <TriangleAlert />}
      {outcome ? `${countedEntries(count)}, ${state}` : `${countedEntries(count)} so far`}
    </span>
  );
}
