import './compare.css';
import { CircleCheck, GitCompareArrows, RefreshCw } from 'lucide-react';
import { type ReactElement, useCallback, useEffect, useState } from 'react';
import type { Selection } from '../../shared/api/changes.ts';
import { firstRdn } from '../../shared/ldap/dn.ts';
import { counted, countedEntries, formatCount } from '../../shared/wording.ts';
import { api, useApiEvent } from '../app/client.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import type { Place } from '../app/workspace-store.ts';
import { useChangesTab } from '../changes/change-actions.tsx';
import { findConnection, useConnection, useConnections } from '../connections/connection-store.ts';
import { TreeView } from '../tree/tree-view.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { Notice, Pending, Placeholder, ProblemNotice } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { announce, attempt } from '../ui/toasts.tsx';
import { useAction } from '../ui/use-action.ts';
import { useLoaded } from '../ui/use-loaded.ts';
import { DifferenceDetails } from './difference-details.tsx';

type ComparePlace = Place & { kind: 'compare' };
const LETTERS = { left: 'A', right: 'B' };

function Differences({ viewId, request, names }: ComparePlace): ReactElement {
  const [shownDn, setShownDn] = useState<string>();
  const [selection, setSelection] = useState<Selection>();
  const [leftOut, setLeftOut] = useState(new Map<string, string[]>());
  const action = useAction();
  const chosen = selection && 'dns' in selection ? selection.dns : [];
  const [first] = chosen;

  const stageButton = (target: 'left' | 'right'): ReactElement | undefined => {
    const side = request[target];
    if (!('connectionId' in side) || findConnection(side.connectionId)?.profile.isReadOnly) return undefined;
    const stage = async (): Promise<void> => {
      const without = [...leftOut].flatMap(([dn, descriptions]) =>
        descriptions.map((description) => ({ dn, description })),
      );
      const count = await api.stageDifferences({ viewId, target, dns: first ? chosen : [request.left.base], without });
      useConnections.setState({ activeId: side.connectionId });
      useChangesTab.setState('changes', true);
      announce(`Staged ${counted(count, 'change')} for ${names[target]}`);
    };
    return (
      <Button onPress={() => void action.run(stage)}>
        Make {LETTERS[target]} like {LETTERS[target === 'left' ? 'right' : 'left']}
      </Button>
    );
  };

  return (
    <>
      <div className="differences">
        <div className="pane">
          <TreeView
            viewId={viewId}
            label="Differences"
            onOpen={(row) => row.kind === 'entry' && setShownDn(row.dn)}
            onSelect={setSelection}
          />
        </div>
        {shownDn === undefined ? (
          <Placeholder icon={GitCompareArrows}>Choose an entry to see its values.</Placeholder>
        ) : (
          <DifferenceDetails
            key={shownDn}
            viewId={viewId}
            dn={shownDn}
            leftOut={leftOut.get(shownDn) ?? []}
            onLeftOutChange={(descriptions) => setLeftOut(new Map(leftOut).set(shownDn, descriptions))}
          />
        )}
      </div>
      <div className="apply-bar">
        <ProblemNotice problem={action.problem} />
        <div className="line">
          <span className="grow clip quiet">
            {first
              ? `Stage ${chosen.length > 1 ? countedEntries(chosen.length) : firstRdn(first).text} and all below`
              : 'Stage all differences'}
          </span>
          {stageButton('left')}
          {stageButton('right')}
        </div>
      </div>
    </>
  );
}

export function CompareTab({ place }: { place: ComparePlace }): ReactElement {
  const { id: connectionId } = useConnection();
  const { viewId, request, names } = place;
  const [round, setRound] = useState(0);
  const [isStale, setStale] = useState(false);
  const { value, problem } = useLoaded(
    useCallback(
      async () => ({ round, ...(await api.compare({ viewId, connectionId, request })) }),
      [viewId, connectionId, request, round],
    ),
  );
  const summary = value?.round === round && !problem ? value : undefined;
  useEffect(() => () => void attempt(() => api.closeView({ viewId })), [viewId]);
  useApiEvent('directoryChanged', (event) => {
    if (
      [request.left, request.right].some((side) => 'connectionId' in side && side.connectionId === event.connectionId)
    )
      setStale(true);
  });
  const again = (): void => {
    setStale(false);
    setRound(round + 1);
  };
  const { added = 0, removed = 0, changed = 0, same = 0 } = summary?.counts ?? {};

  return (
    <>
      <div className="toolbar compare-heading">
        {(['left', 'right'] as const).map((side) => (
          <div key={side} className="grow" title={`${names[side]}\n${request[side].base}`}>
            <h2 className="clip">
              <span className={`chip ${side === 'left' ? 'removed' : 'added'}`}>{LETTERS[side]}</span> {names[side]}
            </h2>
            <p className="small quiet clip">{request[side].base}</p>
          </div>
        ))}
        <IconButton icon={RefreshCw} label="Compare again" onPress={again} />
      </div>
      {summary && (
        <p className="toolbar quiet" role="status">
          {formatCount(added)} added in B · {formatCount(removed)} removed · {formatCount(changed)} changed ·{' '}
          {formatCount(same)} the same
        </p>
      )}
      <div className="notices">
        {isStale && (
          <Notice tone="warning" action={<Button onPress={again}>Compare again</Button>}>
            A side has been written to since this comparison.
          </Notice>
        )}
        <Warnings texts={summary?.notices ?? []} />
        {!summary && <WorkProgress connectionId={connectionId} />}
      </div>
      {!summary ? (
        <Pending problem={problem} retry={again} />
      ) : added + removed + changed === 0 ? (
        <Placeholder icon={CircleCheck}>There is no difference.</Placeholder>
      ) : (
        <Differences key={round} {...place} />
      )}
    </>
  );
}
