import type { applyCalls } from '../../shared/api/applying.ts';
import { inputError } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import { summarize } from '../history/record.ts';
import { applySteps } from '../pipeline/apply.ts';
import { dryRun } from '../pipeline/dry-run.ts';
import { type Plan, planChanges } from '../pipeline/plan.ts';
import { resolveConflicts } from '../staging/conflict-resolution.ts';
import { withoutOrphanedReferences } from '../staging/new-entry-references.ts';
import { absorb, settleAndAbsorb } from '../staging/recovery.ts';
import { choicesFor, StagedReview } from '../staging/review.ts';
import type { Handlers } from './handlers.ts';

function currentReview({ review, staging }: Connection, reviewId: string): StagedReview {
  if (review?.id === reviewId && review.basis === staging.state) return review;
  throw inputError('The staged changes have changed since this review.', 'Review them again.');
}

function startReview(connection: Connection, plan: Plan): StagedReview {
  connection.review = new StagedReview(connection, plan);
  return connection.review;
}

const CAUSES = {
  conflicts: { kind: 'conflict', message: 'Someone else has just changed these entries. Nothing was written.' },
  'not-atomic': {
    kind: 'server',
    message: 'This set cannot be applied as all or nothing after all. Nothing was written.',
    advice: 'Apply again to send the changes one by one.',
  },
} as const;

export const applyHandlers: Handlers<typeof applyCalls> = {
  review: ({ connectionId }, { app }) => {
    const connection = app.connection(connectionId);
    return connection.exclusively(async (work) => {
      await settleAndAbsorb(connection, work);
      return startReview(connection, await planChanges(connection, connection.staging.steps, work)).summary;
    });
  },

  reviewRows: ({ connectionId, reviewId, start, count }, { app }) =>
    currentReview(app.connection(connectionId), reviewId).rows(start, count),

  resolveConflict: ({ connectionId, reviewId, stepId, index, choice }, { app }) => {
    const connection = app.connection(connectionId);
    const { schema, staging } = connection;
    return staging.update(() => {
      const chosen = currentReview(connection, reviewId).plan.steps.flatMap((planned) =>
        planned.conflicts
          .filter((_, at) => stepId === undefined || (planned.step.id === stepId && at === index))
          .filter((conflict) => choicesFor(schema, planned, conflict).includes(choice))
          .map((conflict) => ({ planned, conflict })),
      );
      return withoutOrphanedReferences(connection, resolveConflicts(schema, staging.steps, chosen, choice));
    });
  },

  dryRun: async ({ connectionId, reviewId }, { app }) => {
    const connection = app.connection(connectionId);
    const { plan } = currentReview(connection, reviewId);
    const verdicts = await connection.working((work) => dryRun(connection, plan, work));
    for (const [index, { step }] of plan.steps.entries()) {
      const refusal = verdicts[index]?.refusal;
      if (refusal) connection.staging.refusals.set(step.change, refusal);
      else connection.staging.refusals.delete(step.change);
    }
    connection.announceStaging();
    const byServer = verdicts.filter(({ by }) => by === 'server').length;
    return {
      byServer,
      locally: verdicts.length - byServer,
      refusals: verdicts.filter(({ refusal }) => refusal).length,
    };
  },

  applyChanges: ({ connectionId, reviewId, confirmation }, { app }) => {
    const connection = app.connection(connectionId);
    const { profile } = connection;
    return connection.exclusively(async (work) => {
      const { plan, basis } = currentReview(connection, reviewId);
      if (basis.steps.length === 0) throw inputError('No change is staged.');
      if (profile.isProduction && confirmation?.trim() !== profile.name)
        throw inputError(`Type "${profile.name}" to apply changes to a production server.`);
      const result = await applySteps(connection, basis.steps, work, {
        undoOf: basis.undoOf,
        obstacle: plan.obstacle,
        isPromisedAtomic: !plan.obstacle,
      });
      if (result.kind !== 'recorded')
        return {
          kind: 'review-again',
          review: startReview(connection, result.plan).summary,
          cause: CAUSES[result.kind],
        };
      connection.review = undefined;
      await absorb(connection, result.set, basis.steps);
      return { kind: 'done', summary: summarize(result.set) };
    });
  },
};
