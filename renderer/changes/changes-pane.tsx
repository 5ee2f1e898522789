import './changes.css';
import { Info, Pencil } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import { counted } from '../../shared/wording.ts';
import { api, useApiEvent } from '../app/client.ts';
import { openEntry } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Button } from '../ui/button.tsx';
import { Pending, Placeholder, Spinner } from '../ui/notice.tsx';
import { PaneTabs } from '../ui/pane-tabs.tsx';
import { attempt } from '../ui/toasts.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { applyChanges, discardChanges, previewChanges, useApplying } from './change-actions.tsx';
import { StepCard } from './step-card.tsx';

export function ChangesPane(): ReactElement {
  const { id: connectionId, profile } = useConnection();
  const { value, problem, reload } = useLoaded(
    useCallback(() => api.stagedSteps({ connectionId, start: 0, count: 1000 }), [connectionId]),
  );
  useApiEvent('stagingChanged', (event) => event.connectionId === connectionId && reload());
  const isApplying = useApplying((all) => all[connectionId]);
  const total = value?.total ?? 0;
  const content = !value ? (
    <Pending problem={problem} />
  ) : total === 0 ? (
    <Placeholder icon={Pencil}>Edits wait here for your review. Nothing is written until you apply them.</Placeholder>
  ) : (
    <>
      <ol className="scroll" aria-label="Staged changes">
        {value.rows.map((step) => (
          <StepCard
            key={step.id}
            step={step}
            onOpen={() => openEntry(connectionId, step.dn)}
            onRevert={(valueId) => void attempt(() => api.revertStep({ connectionId, stepId: step.id, valueId }))}
          />
        ))}
      </ol>
      <div className="apply-bar">
        <p className="line quiet">{isApplying ? <Spinner /> : <Info />} In order, stopping at the first refusal.</p>
        <div className="line apply-buttons">
          <Button tone="primary" isDisabled={isApplying} onPress={() => void attempt(() => applyChanges(connectionId))}>
            <span className="clip">
              Apply {counted(total, 'change')} to {profile.name}
            </span>
          </Button>
          <Button onPress={() => void attempt(() => previewChanges(connectionId))}>LDIF</Button>
          <Button onPress={() => void attempt(() => discardChanges(connectionId))}>Discard</Button>
        </div>
      </div>
    </>
  );
  const title = <>Changes {total > 0 && <span className="chip">{total}</span>}</>;
  return (
    <PaneTabs
      label="Changes"
      selected="changes"
      onSelect={() => undefined}
      tabs={[{ id: 'changes', title, content }]}
    />
  );
}
