import type { ApplyOutcome } from '../../shared/api/changes.ts';
import { toProblem } from '../../shared/problem.ts';
import type { App } from '../app.ts';
import type { Connection } from '../connections/connection.ts';

/** Sends the steps in order. The first that the server refuses, and all after it, stay staged. */
export async function applyStaged(app: App, connection: Connection): Promise<ApplyOutcome> {
  const { staging, directory } = connection;
  const outcome: ApplyOutcome = { applied: 0 };
  await staging.update(async () => {
    const { steps } = staging;
    for (const step of steps) {
      try {
        await directory.apply(step.change);
        outcome.applied++;
      } catch (error) {
        outcome.failure = toProblem(error);
        staging.refusal = { step, problem: outcome.failure };
        break;
      }
    }
    app.announceWrites(
      connection,
      steps.slice(0, outcome.applied).map(({ change }) => change),
    );
    return steps.slice(outcome.applied);
  });
  return outcome;
}
