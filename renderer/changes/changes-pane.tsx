import './changes.css';
import { Info, Lock, Pencil, ShieldCheck } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import type { StagedSet } from '../../shared/api/changes.ts';
import { isFileProfile } from '../../shared/api/profiles.ts';
import { counted, formatCount } from '../../shared/wording.ts';
import { api, useApiEvent } from '../app/client.ts';
import { reviewChanges } from '../app/dialogs.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { openEntry } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { HistoryPane, InterruptedSets } from '../history/history-pane.tsx';
import { LogPane } from '../log/log-pane.tsx';
import { Button } from '../ui/button.tsx';
import { Notice, Pending, Placeholder } from '../ui/notice.tsx';
import { PaneTabs } from '../ui/pane-tabs.tsx';
import { attempt } from '../ui/toasts.tsx';
import { WatchPane } from '../watch/watch-pane.tsx';
import { WatchTitle } from '../watch/watch-signs.tsx';
import { discardChanges, previewChanges, useChangesTab } from './change-actions.tsx';
import { PagedSteps, type Pages, usePages } from './paged-steps.tsx';
import { MoveByCopyOffer, StepCard } from './step-card.tsx';

function ApplyBar({ total, isAtomic }: StagedSet): ReactElement {
  const { id, profile } = useConnection();
  return (
    <div className="apply-bar">
      <p className="line quiet">
        {isAtomic ? <ShieldCheck className="good" /> : <Info />}
        {isAtomic === undefined ? 'Reviewed first.' : isAtomic ? 'All or nothing.' : 'One by one.'} You can undo this
        from History.
      </p>
      <div className="line apply-buttons">
        <Button
          tone={profile.isProduction ? 'danger' : 'primary'}
          isDisabled={profile.isReadOnly}
          onPress={() => void reviewChanges(id)}
        >
          <span className="clip">
            Apply {counted(total, 'change')} to {profile.name}
          </span>
        </Button>
        <Button onPress={() => void attempt(() => previewChanges(id))}>LDIF</Button>
        <Button onPress={() => void attempt(() => discardChanges(id))}>Discard</Button>
      </div>
    </div>
  );
}

function StagedList({ pages }: { pages: Pages<StagedSet> }): ReactElement {
  const { id: connectionId, profile } = useConnection();
  const { value, problem } = pages;
  if (!value) return <Pending problem={problem} />;
  return (
    <>
      <div className="notices">
        <InterruptedSets />
        {value.notices.map((notice) => (
          <Notice key={notice} tone="warning">
            {notice}
          </Notice>
        ))}
        <WorkProgress connectionId={connectionId} />
      </div>
      {value.total === 0 ? (
        profile.isReadOnly ? (
          <Placeholder icon={Lock}>
            {isFileProfile(profile)
              ? 'Only an LDIF file on disk can be changed. Export this as LDIF, and open that.'
              : 'This server is marked read-only, so lkup writes nothing to it.'}
          </Placeholder>
        ) : (
          <Placeholder icon={Pencil}>
            Edits wait here for your review. Nothing is written until you apply them.
          </Placeholder>
        )
      ) : (
        <>
          <PagedSteps label="Staged changes" pages={pages}>
            {(step) => (
              <StepCard
                key={step.id}
                step={step}
                onOpen={() => openEntry(connectionId, step.dn)}
                onRevert={(valueId) => void attempt(() => api.revertStep({ connectionId, stepId: step.id, valueId }))}
              >
                <MoveByCopyOffer connectionId={connectionId} step={step} />
              </StepCard>
            )}
          </PagedSteps>
          <ApplyBar {...value} />
        </>
      )}
    </>
  );
}

export function ChangesPane(): ReactElement {
  const { id: connectionId } = useConnection();
  const pages = usePages(
    useCallback((start, count) => api.stagedSteps({ connectionId, start, count }), [connectionId]),
  );
  useApiEvent('stagingChanged', (event) => event.connectionId === connectionId && pages.reload());
  const total = pages.value?.total ?? 0;
  return (
    <PaneTabs
      label="Changes pane"
      selected={useChangesTab()}
      onSelect={(tab) => useChangesTab.setState(tab, true)}
      tabs={[
        {
          id: 'changes',
          title: <>Changes {total > 0 && <span className="chip">{formatCount(total)}</span>}</>,
          content: <StagedList pages={pages} />,
        },
        { id: 'history', title: 'History', content: <HistoryPane /> },
        { id: 'log', title: 'Log', content: <LogPane /> },
        { id: 'watch', title: <WatchTitle />, content: <WatchPane /> },
      ]}
    />
  );
}
