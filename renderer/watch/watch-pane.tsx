import './watch.css';
import { Info, Radio, TriangleAlert } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Mechanism, WatchInfo } from '../../shared/api/watch.ts';
import { counted, formatCount } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Button, IconButton, LinkButton } from '../ui/button.tsx';
import { formatExactClock } from '../ui/clock.ts';
import { Pending, Placeholder, ProblemNotice, Spinner } from '../ui/notice.tsx';
import { RdnName } from '../ui/rdn-name.tsx';
import { attempt } from '../ui/toasts.tsx';
import { WatchRows } from './watch-rows.tsx';
import { startWatch, useWatchStatus } from './watch-store.ts';

const UNKNOWN_RENAME = 'A rename of an entry that the watch has not seen yet is listed as a change.';
const LIMITS: Record<Mechanism, string> = {
  syncrepl: `By syncrepl. The server does not say who deleted an entry, and is silent when it updates references such as memberOf. An entry that moves in is listed as added. ${UNKNOWN_RENAME}`,
  'persistent-search':
    'By persistent search. The server does not say who deleted an entry, and is silent when one moves out of the subtree.',
  'change-notification': `By change notification. The server does not say who made a change, may merge quick changes, and shows deletes only to those who may read deleted objects. ${UNKNOWN_RENAME} Its move out of the subtree is missed.`,
};

function WatchCard({ base, state, mechanism, problem, deafSince }: WatchInfo): ReactElement {
  const { id: connectionId } = useConnection();
  const [showsLimits, setShowsLimits] = useState(false);
  const lead = deafSince === undefined ? 'Cannot watch.' : `Not watching since ${formatExactClock(deafSince)}.`;
  return (
    <li aria-label={base}>
      <div className="line">
        {state === 'starting' ? (
          <Spinner />
        ) : state === 'live' ? (
          <Radio className="good" />
        ) : (
          <TriangleAlert className="caution" />
        )}
        <span className="line grow" title={base}>
          <RdnName dn={base} />
        </span>
        {state === 'live' && (
          <IconButton
            icon={Info}
            label="What this watch cannot see"
            aria-expanded={showsLimits}
            onPress={() => setShowsLimits(!showsLimits)}
          />
        )}
        {problem && (
          <LinkButton onPress={() => void attempt(() => startWatch(connectionId, base))}>
            {deafSince === undefined ? 'Try again' : 'Resume'}
          </LinkButton>
        )}
        <LinkButton onPress={() => void attempt(() => api.stopWatch({ connectionId, base }))}>
          {state === 'failed' ? 'Dismiss' : 'Stop'}
        </LinkButton>
      </div>
      {showsLimits && state === 'live' && mechanism && <p className="small quiet">{LIMITS[mechanism]}</p>}
      <ProblemNotice
        tone="warning"
        lead={lead}
        problem={problem && state === 'lost' ? { ...problem, advice: 'lkup keeps trying to resume.' } : problem}
      />
    </li>
  );
}

function Invitation(): ReactElement {
  const { id, roots } = useConnection();
  const base = roots[0];
  return (
    <Placeholder icon={Radio}>
      Choose Watch in an entry’s menu to list the changes below it as they happen, and to keep open views current.
      {base && (
        <Button onPress={() => void attempt(() => startWatch(id, base))}>
          <span className="clip">Watch {base}</span>
        </Button>
      )}
    </Placeholder>
  );
}

export function WatchPane(): ReactElement {
  const { id: connectionId } = useConnection();
  const { value, problem, reload } = useWatchStatus();
  if (!value) return <Pending problem={problem} retry={() => reload()} />;
  const { watches, listed, dropped } = value;
  if (watches.length === 0 && listed === 0) return <Invitation />;
  return (
    <>
      {watches.length > 0 && (
        <ul className="watches" aria-label="Watches">
          {watches.map((watch) => (
            <WatchCard key={watch.base} {...watch} />
          ))}
        </ul>
      )}
      {listed > 0 ? (
        <>
          <div className="toolbar pane-tools">
            <span className="small quiet grow">
              {watches.length === 0 && 'Stopped. '}
              {dropped > 0
                ? `The latest ${formatCount(listed)}. ${counted(dropped, 'older row')} dropped.`
                : counted(listed, 'row')}
            </span>
            <LinkButton onPress={() => void attempt(() => api.clearWatchRows({ connectionId }))}>Clear</LinkButton>
          </div>
          <WatchRows />
        </>
      ) : (
        watches.some(({ state }) => state === 'live') && <Placeholder>Changes appear here as they happen.</Placeholder>
      )}
    </>
  );
}
