import { FileText, Undo2 } from 'lucide-react';
import { type ReactElement, type ReactNode, useCallback } from 'react';
import type { OutputOf } from '../../shared/api/contract.ts';
import type { SetSummary } from '../../shared/api/history.ts';
import { isSameServer } from '../../shared/api/history.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { api, useApiEvent } from '../app/client.ts';
import { reviewChanges } from '../app/dialogs.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { showLdif, useChangesTab } from '../changes/change-actions.tsx';
import { PagedSteps, type Pages, usePages } from '../changes/paged-steps.tsx';
import { StepCard } from '../changes/step-card.tsx';
import { useConnection } from '../connections/connection-store.ts';
import { Button } from '../ui/button.tsx';
import { formatTime } from '../ui/clock.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { MenuButton } from '../ui/menu.tsx';
import { Notice, Pending, ProblemNotice } from '../ui/notice.tsx';
import { announce } from '../ui/toasts.tsx';
import { type Action, useAction } from '../ui/use-action.ts';
import { accountOf, describeOutcome } from './set-labels.ts';

export const canUndo = (profile: Profile, set: SetSummary): boolean =>
  isSameServer(set, profile) && !profile.isReadOnly && set.applied > 0 && !set.undoneBy;

function review(connectionId: string): void {
  useChangesTab.setState('changes', true);
  void reviewChanges(connectionId);
}

export async function undoSet(connectionId: string, setId: string): Promise<void> {
  useChangesTab.setState('changes', true);
  await api.stageUndo({ connectionId, setId });
  review(connectionId);
}

type SetPages = Pages<OutputOf<'historyRows'>>;

function useSet(connectionId: string, setId: string, first?: number): SetPages {
  const pages = usePages(
    useCallback((start, count) => api.historyRows({ connectionId, setId, start, count }), [connectionId, setId]),
    first,
  );
  useApiEvent('historyChanged', () => pages.reload());
  return pages;
}

function SetNotices({ set }: { set: SetSummary }): ReactElement {
  return (
    <>
      <ProblemNotice problem={set.failure} />
      {set.state === 'interrupted' && (
        <Notice tone="warning">lkup must read the server to learn what was applied.</Notice>
      )}
      {set.note && <Notice tone="warning">{set.note}</Notice>}
    </>
  );
}

const SetSteps = ({ pages }: { pages: SetPages }): ReactElement => (
  <PagedSteps label="Changes of the set" pages={pages}>
    {(step) => (
      <StepCard
        key={step.id}
        step={{
          ...step,
          refusal: pages.value?.summary.failure?.message === step.refusal?.message ? undefined : step.refusal,
        }}
        showsPath
      />
    )}
  </PagedSteps>
);

/** What can be done about a set that stopped before its end. */
function RecoveryButtons({
  connectionId,
  set,
  action,
  onDone,
}: {
  connectionId: string;
  set: SetSummary;
  action: Action;
  onDone?(): void;
}): ReactNode {
  const input = { connectionId, setId: set.id };
  const button = (label: string, run: () => Promise<unknown>): ReactElement => (
    <Button isDisabled={action.isBusy} onPress={() => void action.run(run)}>
      {label}
    </Button>
  );
  if (set.state === 'interrupted') return button('Check the server', () => api.settleHistory({ connectionId }));
  if (set.undoneBy || (set.state !== 'partial' && !set.needsDecision)) return null;
  const rollBack = async (): Promise<void> => {
    const rollback = await api.rollBack(input);
    onDone?.();
    if (rollback.state === 'applied') announce('Rolled back. The changes are staged again.');
    else void showOutcome(connectionId, rollback);
  };
  const goOn = async (): Promise<void> => {
    await api.stageRest(input);
    onDone?.();
    review(connectionId);
  };
  return (
    <>
      {set.applied > 0 && button('Roll back', rollBack)}
      {button(
        set.failure?.kind === 'server' || set.failure?.kind === 'conflict' ? 'Skip it and go on…' : 'Finish…',
        goOn,
      )}
      {set.needsDecision && button('Leave it so', () => api.leaveSet(input).then(onDone))}
    </>
  );
}

function OutcomeDialog({ connectionId, initial }: { connectionId: string; initial: SetSummary }): ReactElement {
  const pages = useSet(connectionId, initial.id, initial.stoppedAt);
  const set = pages.value?.summary ?? initial;
  return (
    <Dialog
      title={describeOutcome(set).text}
      isWide
      onAbandon={() => api.stopWork({ connectionId })}
      extras={(action, close) => (
        <RecoveryButtons connectionId={connectionId} set={set} action={action} onDone={close} />
      )}
    >
      <SetNotices set={set} />
      <div className="boxed step-box">
        <SetSteps pages={pages} />
      </div>
      <WorkProgress connectionId={connectionId} />
    </Dialog>
  );
}

export const showOutcome = (connectionId: string, set: SetSummary): Promise<void> =>
  showDialog(() => <OutcomeDialog connectionId={connectionId} initial={set} />);

export function HistoryTab({ setId }: { setId: string }): ReactElement {
  const { id: connectionId, profile } = useConnection();
  const pages = useSet(connectionId, setId);
  const action = useAction();
  const set = pages.value?.summary;
  if (!set || pages.problem) return <Pending problem={pages.problem} />;
  const { text, tone } = describeOutcome(set);
  const exportAs = (direction: 'forward' | 'reverse', label: string): { label: string; run(): Promise<void> } => ({
    label,
    run: async () =>
      showLdif(label, `${setId}-${direction}.ldif`, await api.historyLdif({ connectionId, setId, direction })),
  });
  return (
    <>
      <div className="heading">
        <div className="grow">
          <h1 className="clip">{set.title}</h1>
          <p>
            <span className={tone}>{text}</span>{' '}
            <span className="quiet">
              · {formatTime(set.time)} · {set.id}
            </span>
          </p>
          <p className="small quiet breakable">
            {set.server.name} ({set.server.url}){accountOf(set) && ` as ${accountOf(set)}`}
          </p>
        </div>
        <div className="line wrap">
          {isSameServer(set, profile) && !profile.isReadOnly && (
            <RecoveryButtons connectionId={connectionId} set={set} action={action} />
          )}
          <MenuButton
            label="LDIF"
            groups={() => [[exportAs('forward', 'Forward LDIF'), exportAs('reverse', 'Reverse LDIF')]]}
          >
            <Button icon={FileText} isDisabled={set.applied === 0}>
              Export
            </Button>
          </MenuButton>
          {canUndo(profile, set) && (
            <Button icon={Undo2} onPress={() => void action.run(() => undoSet(connectionId, setId))}>
              Undo
            </Button>
          )}
        </div>
      </div>
      <div className="notices">
        <ProblemNotice problem={action.problem} />
        <SetNotices set={set} />
      </div>
      <SetSteps pages={pages} />
    </>
  );
}
