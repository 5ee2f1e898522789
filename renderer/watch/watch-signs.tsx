import { Radio, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted } from '../../shared/wording.ts';
import { useConnection } from '../connections/connection-store.ts';
import { LinkButton } from '../ui/button.tsx';
import { showWatches, useHeldViews, useWatchStatus } from './watch-store.ts';

/** Undefined while nothing is watched. */
function useSign(): { text: string; icon: ReactElement; tone: string } | undefined {
  const watches = useWatchStatus().value?.watches ?? [];
  if (watches.some(({ deafSince }) => deafSince !== undefined))
    return { text: 'Watch interrupted', icon: <TriangleAlert />, tone: 'caution' };
  const live = watches.filter(({ state }) => state === 'live').length;
  return live > 0 ? { text: `Watching ${counted(live, 'subtree')}`, icon: <Radio />, tone: 'good' } : undefined;
}

export function WatchTitle(): ReactElement {
  const sign = useSign();
  return <>Watch {sign && <span className={`watch-dot ${sign.tone}`} title={sign.text} aria-hidden />}</>;
}

export function WatchSign(): ReactElement | undefined {
  const sign = useSign();
  const { id } = useConnection();
  const isHeld = useHeldViews((held) => held[id]);
  return (
    sign && (
      <LinkButton isPlain onPress={showWatches}>
        <span className={`line watch-sign ${sign.tone}`}>
          {sign.icon}
          {sign.text}
          {isHeld && '. Views wait for your edit'}
        </span>
      </LinkButton>
    )
  );
}
