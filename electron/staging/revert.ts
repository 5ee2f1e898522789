import { isPasswordStep } from '../../shared/accounts/password-step.ts';
import { stageEdits } from '../../shared/changes/edit-staging.ts';
import type { Step } from '../../shared/changes/step.ts';
import { withoutSteps } from '../../shared/changes/step-removal.ts';
import type { Connection } from '../connections/connection.ts';
import { targetOf } from './edit-target.ts';
import { withoutOrphanedReferences } from './new-entry-references.ts';
import { changedValues, valueIdOf } from './step-view.ts';

/** The staged steps without one value's edit, or without a step and those made with it. */
export async function reverted(connection: Connection, stepId: string, valueId?: string): Promise<readonly Step[]> {
  const { staging, schema } = connection;
  const traced = staging.trace.steps.find(({ step }) => step.id === stepId);
  if (!traced) return staging.steps;
  const { step, entry } = traced;
  if (valueId === undefined || isPasswordStep(step)) {
    const together = staging.steps.filter(
      (each) => each === step || (step.group !== undefined && each.group === step.group),
    );
    const left = withoutSteps(schema, staging.steps, new Set(together.map(({ id }) => id)));
    return withoutOrphanedReferences(connection, left);
  }
  const changed = changedValues(schema, step).find((each) => valueIdOf(each) === valueId);
  if (!changed) return staging.steps;
  return stageEdits(staging.steps, [
    { target: await targetOf(connection, entry), edits: [{ kind: 'revert', ...changed }] },
  ]);
}
