import './history.css';
import { History, Trash2, Undo2 } from 'lucide-react';
import { type ReactElement, type ReactNode, useCallback, useEffect, useState } from 'react';
import type { OutputOf } from '../../shared/api/contract.ts';
import type { SetSummary } from '../../shared/api/history.ts';
import { isSameServer } from '../../shared/api/history.ts';
import { api, useApiEvent } from '../app/client.ts';
import { showPane } from '../app/panes.ts';
import { openPlace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Button, IconButton, LinkButton } from '../ui/button.tsx';
import { formatTime } from '../ui/clock.ts';
import { confirm } from '../ui/dialog.tsx';
import { FindInput } from '../ui/fields.tsx';
import { Notice, Pending, Placeholder, ProblemNotice } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';
import { canUndo, showOutcome, undoSet } from './set-details.tsx';
import { accountOf, describeOutcome } from './set-labels.ts';

function useHistory(text: string): Loaded<OutputOf<'listHistory'>> {
  const history = useLoaded(useCallback(() => api.listHistory({ text }), [text]));
  useApiEvent('historyChanged', () => history.reload());
  return history;
}

/** Sets that were cut short, until the user has chosen what to do about them. */
export function InterruptedSets(): ReactNode {
  const { id, profile } = useConnection();
  const open = useHistory('').value?.sets.filter(
    (set) => isSameServer(set, profile) && (set.needsDecision || set.state === 'interrupted'),
  );
  const needsAttention = !!open?.length;
  useEffect(() => {
    if (needsAttention) showPane('changes');
  }, [needsAttention]);
  return open?.map((set) => (
    <Notice key={set.id} tone="warning">
      <p>
        “{set.title}” was cut short.{' '}
        {set.state === 'interrupted' ? 'What was applied is not known yet.' : `${describeOutcome(set).text}.`}
      </p>
      <LinkButton onPress={() => void showOutcome(id, set)}>Finish or roll back…</LinkButton>
    </Notice>
  ));
}

function SetItem({ set }: { set: SetSummary }): ReactElement {
  const { id, profile } = useConnection();
  const { text, tone } = describeOutcome(set);
  return (
    <li className="step history-item" aria-label={set.title}>
      <div className="line">
        <strong className="grow clip">
          <LinkButton
            isPlain
            onPress={(keep) => openPlace(id, { kind: 'history', setId: set.id, title: set.title }, keep)}
          >
            {set.title}
          </LinkButton>
        </strong>
        {canUndo(profile, set) && (
          <Button icon={Undo2} onPress={() => void attempt(() => undoSet(id, set.id))}>
            Undo
          </Button>
        )}
      </div>
      <p className="small">
        <span className={tone}>{text}</span> <span className="quiet">· {formatTime(set.time)}</span>
      </p>
      <p className="small quiet clip" title={set.server.url}>
        {set.server.name}
        {accountOf(set) && ` · ${accountOf(set)}`}
      </p>
    </li>
  );
}

async function clearHistory(): Promise<void> {
  const body = 'The sets of all servers are forgotten, and can no longer be undone. Nothing changes on any server.';
  if (await confirm({ title: 'Clear the history?', body, yes: 'Clear', isDanger: true })) await api.clearHistory({});
}

export function HistoryPane(): ReactElement {
  const [text, setText] = useState('');
  const { value, problem, reload } = useHistory(text);
  return (
    <>
      <div className="toolbar pane-tools">
        <FindInput label="Find in history" value={text} onChange={setText} />
        <IconButton icon={Trash2} label="Clear the history" onPress={() => void attempt(clearHistory)} />
      </div>
      <div className="notices">
        {value?.problems.map((each) => (
          <ProblemNotice key={each.message} problem={each} />
        ))}
      </div>
      {!value || problem ? (
        <Pending problem={problem} retry={() => reload()} />
      ) : value.sets.length === 0 ? (
        <Placeholder icon={History}>
          {text ? 'No set matches.' : 'Each set that you apply is listed here, and can be undone.'}
        </Placeholder>
      ) : (
        <ol className="scroll" aria-label="Applied sets">
          {value.sets.map((set) => (
            <SetItem key={set.id} set={set} />
          ))}
        </ol>
      )}
    </>
  );
}
