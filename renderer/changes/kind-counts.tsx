import type { ReactNode } from 'react';
import type { StepView } from '../../shared/api/changes.ts';
import { formatCount } from '../../shared/wording.ts';

const KIND_WORDS = { add: 'new', modify: 'edited', rename: 'renamed or moved', delete: 'deleted' };

export const KindCounts = ({ counts }: { counts: Record<StepView['kind'], number> }): ReactNode =>
  Object.entries(KIND_WORDS).map(([kind, word]) => {
    const count = counts[kind as StepView['kind']];
    return count > 0 && <span key={kind} className="chip">{`${formatCount(count)} ${word}`}</span>;
  });
