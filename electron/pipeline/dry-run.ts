import { MovedNames } from '../../shared/changes/moved-names.ts';
import { project } from '../../shared/changes/projection.ts';
import { TouchedNames } from '../../shared/changes/waves.ts';
import { type Problem, toProblem } from '../../shared/problem.ts';
import { findValues, hasValue } from '../../shared/schema/attribute-values.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { describeConflict } from './conflicts.ts';
import { changeToSend } from './manage-dsa-it.ts';
import type { Plan, PlannedStep } from './plan.ts';
import { readEach, type Work, type WriteTarget } from './work.ts';

export interface Verdict {
  by: 'server' | 'lkup';
  refusal?: Problem;
}

/** Values that a modify adds twice, or deletes although they are not there. */
function valueFaults(schema: Schema, { step, before, recorded }: PlannedStep): string[] {
  // The old password of a Password Modify is not a stored value.
  if (step.change.kind !== 'modify' || !before || step.change.isPasswordModify) return [];
  let entry = before;
  return step.change.modifications.flatMap((modification) => {
    const { operation, description, values } = modification;
    const state = entry;
    entry = project(schema, state, [{ kind: 'modify', dn: state.dn, modifications: [modification] }]);
    if (recorded.unknown?.includes(description)) return [];
    const has = (value: Uint8Array): boolean => hasValue(schema, state, description, value);
    if (operation === 'add') return values.some(has) ? `${description} already has a value that is to be added.` : [];
    const isThere =
      findValues(schema, state, description).length > 0 && (operation === 'increment' || values.every(has));
    return operation === 'replace' || isThere ? [] : `${description} lacks the value that is to be changed.`;
  });
}

function localVerdict(planned: PlannedStep, faults: string[]): Verdict {
  const [message] = [...planned.conflicts.map(describeConflict), ...faults];
  return { by: 'lkup', refusal: message === undefined ? undefined : { kind: 'conflict', message } };
}

/** The server keeps nothing of a no-op, so it can try only the steps that do not build on an earlier one. */
export async function dryRun(target: WriteTarget, plan: Plan, work: Work): Promise<Verdict[]> {
  const { directory, schema } = target;
  const hasAdds = plan.steps.some(({ step }) => step.change.kind === 'add');
  const firstUses = hasAdds ? await plan.firstUses() : undefined;
  const touched = new TouchedNames(schema);
  const moved = new MovedNames(schema);
  const steps = plan.steps.map((planned) => {
    const { change } = planned.step;
    // By then the server may have updated its references to an entry that went before.
    const isUnforeseeable = change.kind === 'modify' && moved.isReferredToIn(change.modifications);
    if (change.kind === 'delete' || change.kind === 'rename') moved.add(change);
    return { planned, isDependent: touched.add(change) || isUnforeseeable, isUnforeseeable };
  });
  return readEach(
    work,
    'Trying changes',
    steps,
    async ({ planned, isDependent, isUnforeseeable }): Promise<Verdict> => {
      try {
        const isTried =
          !isDependent &&
          !(planned.step.change.kind === 'add' && firstUses?.has(planned.step)) &&
          planned.conflicts.length === 0 &&
          (await directory.rehearse(changeToSend(planned)));
        return isTried
          ? { by: 'server' }
          : localVerdict(planned, [
              ...(isUnforeseeable ? [] : valueFaults(schema, planned)),
              // A file does not enforce the schema.
              ...(schema.managesEntries ? planned.warnings : []),
            ]);
      } catch (error) {
        if (toProblem(error).kind !== 'server') throw error;
        return { by: 'server', refusal: toProblem(error) };
      }
    },
  );
}
