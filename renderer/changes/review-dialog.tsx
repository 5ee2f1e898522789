import { FlaskConical, Info, ShieldCheck } from 'lucide-react';
import { type ReactElement, useCallback, useState } from 'react';
import type { DryRun, Resolution, Review } from '../../shared/api/applying.ts';
import { identityOf } from '../../shared/api/identity.ts';
import { isFileProfile, type Profile } from '../../shared/api/profiles.ts';
import type { Problem } from '../../shared/problem.ts';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { findConnection } from '../connections/connection-store.ts';
import { whereabouts } from '../connections/whereabouts.ts';
import { showOutcome } from '../history/set-details.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { TextField } from '../ui/fields.tsx';
import { Notice, Pending, ProblemNotice } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { announce, attempt } from '../ui/toasts.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { ConflictCard } from './conflict-card.tsx';
import { KindCounts } from './kind-counts.tsx';
import { PagedSteps, usePages } from './paged-steps.tsx';
import { MoveByCopyOffer, StepCard } from './step-card.tsx';

function DryRunNotice({ byServer, locally, refusals }: DryRun): ReactElement {
  const checks = [
    byServer > 0 && `The server tried ${counted(byServer, 'change')} with the no-op control.`,
    locally > 0 &&
      `lkup checked ${counted(locally, 'change')} itself, ${byServer > 0 ? 'as the server cannot safely try a change that builds on an earlier one, or adds the first entry with some attribute' : 'as the server could try none'}.`,
  ];
  return (
    <Notice tone={refusals > 0 ? 'error' : 'success'}>
      Dry run: {refusals > 0 ? `${counted(refusals, 'change')} would fail.` : 'nothing would fail.'}{' '}
      {checks.filter(Boolean).join(' ')}
    </Notice>
  );
}

interface StepsProps {
  connectionId: string;
  review: Review;
  /** The steps have changed, and must be reviewed again. */
  onChanged(): void;
}

function ReviewedSteps({ connectionId, review, onChanged }: StepsProps): ReactElement {
  const { reviewId, conflicts } = review;
  const pages = usePages(
    useCallback((start, count) => api.reviewRows({ connectionId, reviewId, start, count }), [connectionId, reviewId]),
  );
  const resolve = (choice: Resolution, stepId?: string, index?: number): void =>
    void attempt(() => api.resolveConflict({ connectionId, reviewId, choice, stepId, index }).then(onChanged));
  const forAll = conflicts > 1 && (
    <div className="line">
      <Button onPress={() => resolve('mine')}>All mine</Button>
      <Button onPress={() => resolve('theirs')}>All theirs</Button>
    </div>
  );
  return (
    <>
      {conflicts > 0 && (
        <Notice tone="error" action={forAll}>
          {counted(conflicts, 'conflict')} with what is on the server now. Nothing is written until you have chosen.
        </Notice>
      )}
      <div className="boxed step-box">
        <PagedSteps label="Changes to review" pages={pages}>
          {(step) => (
            <StepCard key={step.id} step={step} showsPath>
              {step.conflicts.map((conflict, index) => (
                <ConflictCard
                  key={conflict.message}
                  kind={step.kind}
                  conflict={conflict}
                  onChoose={(choice) => resolve(choice, step.id, index)}
                />
              ))}
              <MoveByCopyOffer connectionId={connectionId} step={step} onDone={onChanged} />
            </StepCard>
          )}
        </PagedSteps>
      </div>
    </>
  );
}

function ReviewDialog({ profile }: { profile: Profile }): ReactElement {
  const { id: connectionId, name, isProduction } = profile;
  const { value: review, problem, reload } = useLoaded(useCallback(() => api.review({ connectionId }), [connectionId]));
  const [dryRun, setDryRun] = useState<DryRun & { reviewId: string }>();
  const [cause, setCause] = useState<Problem>();
  const [confirmation, setConfirmation] = useState('');
  const reviewId = review?.reviewId ?? '';
  const isReady = !!review && !problem && review.total > 0;

  const apply = async (): Promise<boolean> => {
    const result = await api.applyChanges({ connectionId, reviewId, confirmation });
    if (result.kind === 'review-again') {
      setCause(result.cause);
      reload(async () => result.review);
      return false;
    }
    if (result.summary.state === 'applied') announce(`Applied ${counted(result.summary.applied, 'change')}`);
    else void showOutcome(connectionId, result.summary);
    return true;
  };

  return (
    <Dialog
      title={`Review the changes to ${name}`}
      isWide
      onAbandon={() => api.stopWork({ connectionId })}
      submit={{
        label: review ? `Apply ${counted(review.total, 'change')}` : 'Apply',
        run: apply,
        isDanger: isProduction,
        isDisabled: !isReady || review.conflicts > 0 || (isProduction && confirmation.trim() !== name),
      }}
      extras={(action) => (
        <Button
          icon={FlaskConical}
          isDisabled={!isReady || action.isBusy}
          onPress={() =>
            void action.run(async () => setDryRun({ ...(await api.dryRun({ connectionId, reviewId })), reviewId }))
          }
        >
          Dry run
        </Button>
      )}
    >
      <ProblemNotice problem={cause} tone="warning" />
      {!review || problem ? (
        <Pending problem={problem} retry={() => reload()} />
      ) : review.total === 0 ? (
        <p className="quiet">No change is staged.</p>
      ) : (
        <>
          <div className="line wrap">
            <KindCounts counts={review.counts} />
            {review.warnings > 0 && <span className="chip caution">{counted(review.warnings, 'warning')}</span>}
            <span className="grow clip small quiet review-target">
              {whereabouts(profile)}
              {!isFileProfile(profile) && ` as ${identityOf(profile) || 'anonymous'}`}
            </span>
          </div>
          <Warnings texts={review.notices} />
          {dryRun?.reviewId === reviewId && <DryRunNotice {...dryRun} />}
          <ReviewedSteps
            key={`${reviewId} ${JSON.stringify(dryRun)}`}
            connectionId={connectionId}
            review={review}
            onChanged={() => {
              setCause(undefined);
              reload();
            }}
          />
          {review.losses.length > 0 && (
            <Notice tone="warning">
              <strong>What undo cannot bring back</strong>
              {review.losses.map((loss) => (
                <p key={loss}>{loss}</p>
              ))}
            </Notice>
          )}
          <p className="line">
            {review.isAtomic ? <ShieldCheck className="good" /> : <Info className="caution" />} {review.manner}
          </p>
          {isProduction && (
            <TextField
              label={`This is a production server. Type ${name} to confirm.`}
              value={confirmation}
              onChange={setConfirmation}
            />
          )}
        </>
      )}
      <WorkProgress connectionId={connectionId} />
    </Dialog>
  );
}

export async function reviewChanges(connectionId: string): Promise<void> {
  const profile = findConnection(connectionId)?.profile;
  if (profile) await showDialog(() => <ReviewDialog profile={profile} />);
}
