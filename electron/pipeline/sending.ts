import { MovedNames } from '../../shared/changes/moved-names.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { project } from '../../shared/changes/projection.ts';
import { distinctAttributes, touchedAttributes, writableAttributes } from '../../shared/changes/simulation.ts';
import { waves } from '../../shared/changes/waves.ts';
import { isPasswordModify } from '../../shared/ldap/change.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { STOPPED } from '../../shared/ldap/search.ts';
import { hasResultCode, LkupError, type Problem, toProblem } from '../../shared/problem.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Journal } from '../history/journal.ts';
import { WAVE_SIZE } from '../history/record.ts';
import { Batches } from './batching.ts';
import { changeToSend } from './manage-dsa-it.ts';
import type { Plan, PlannedStep } from './plan.ts';
import { ReferencePacing } from './reference-pacing.ts';
import { STAMP_ATTRIBUTES, stampAssertion, stampOf } from './stamps.ts';
import type { Work, WriteTarget } from './work.ts';

/** For an entry that others keep writing to between our read and our write. */
const MAX_ATTEMPTS = 5;

/** Throws if what the step rests on has changed since the plan was made. Gives the entry's stamp. */
async function recheck(
  { directory, schema }: WriteTarget,
  planned: PlannedStep,
  moved: MovedNames,
): Promise<string | undefined> {
  const { step, entry, before } = planned;
  const isFirst = entry.steps[0] === step;
  const isWhole = step.change.kind === 'delete' && isFirst;
  // The server may have hashed a password that an earlier step set.
  const touched = touchedAttributes(schema, step).filter((name) => isFirst || !isPasswordAttribute(name));
  const now = await directory.read(step.change.dn, [...(isWhole ? ['*', '+'] : touched), ...STAMP_ATTRIBUTES]);
  const whole = isWhole
    ? [...(before?.attributes ?? []), ...writableAttributes(schema, now)].map(({ description }) => description)
    : [];
  const changed = distinctAttributes(schema, [...touched, ...whole]).find(
    (name) =>
      before &&
      // The server fills in attributes of a new entry.
      !(entry.isNew && findValues(schema, before, name).length === 0) &&
      !schema.isServerKept(name) &&
      !moved.explains(name, findValues(schema, before, name), findValues(schema, now, name)),
  );
  if (changed === undefined) return stampOf(now);
  throw new LkupError({
    kind: 'conflict',
    message: `Someone else changed ${changed} just before the write.`,
    advice: 'Review the change again.',
  });
}

/** With the assertion control, a write needs no read before it unless the entry has changed. */
async function sendGuarded(target: WriteTarget, planned: PlannedStep, moved: MovedNames): Promise<void> {
  const { directory } = target;
  const change = changeToSend(planned);
  if (change.kind === 'add') return directory.apply(change);
  let asserts = directory.capabilities.assertion && !isPasswordModify(change);
  let stamp = asserts && planned.stamp ? planned.stamp : await recheck(target, planned, moved);
  for (let attempt = 1; ; attempt++) {
    try {
      return await directory.apply(change, asserts ? stampAssertion(stamp, change.dn) : undefined);
    } catch (error) {
      // The root DSE lists the control for the whole server, but a database such as cn=config may refuse it.
      if (asserts && hasResultCode(error, ResultCode.unavailableCriticalExtension)) asserts = false;
      else if (!hasResultCode(error, ResultCode.assertionFailed) || attempt >= MAX_ATTEMPTS) throw error;
      stamp = await recheck(target, planned, moved);
    }
  }
}

/** Gives what ended it early, if anything did. The journal has each step's outcome. */
export async function sendOneByOne(
  target: WriteTarget,
  plan: Plan,
  journal: Journal,
  work: Work,
  continues: boolean,
): Promise<Problem | undefined> {
  const changes = plan.steps.map(({ step }) => step.change);
  const moved = new MovedNames(target.schema, changes);
  const pacing = new ReferencePacing(target, plan);
  const batches = await Batches.of(target, plan);
  let firstRefusal: Problem | undefined;
  // After a refusal, an entry is no longer as the plan foresaw.
  const offPlan = new Map<TracedEntry, Entry | undefined>();

  /** Gives how many steps went in the batch: none if the one at `index` must go alone. */
  const sendBatch = async (index: number, end: number): Promise<number> => {
    const count = await batches.send(index, end, work);
    if (count === 0) return 0;
    journal.noteApplied(index, count);
    for (const { step } of plan.steps.slice(index, index + count)) await pacing.after(step);
    return count;
  };

  /** Gives the refusal, if there was one. */
  const sendAlone = async (index: number): Promise<Problem | undefined> => {
    const foreseen = plan.steps[index] as PlannedStep;
    const { entry, step } = foreseen;
    const planned = offPlan.has(entry) ? { ...foreseen, before: offPlan.get(entry) } : foreseen;
    const problem = await sendGuarded(target, planned, moved).then(() => undefined, toProblem);
    // Only an answer says that a write did not happen.
    if (problem?.kind === 'connection' || problem?.kind === 'internal') throw new LkupError(problem);
    journal.note(index, problem);
    if (problem) {
      offPlan.set(entry, planned.before);
      return problem;
    }
    batches.noteApplied(planned);
    if (offPlan.has(entry)) offPlan.set(entry, planned.before && project(target.schema, planned.before, [step.change]));
    if (index + 1 < changes.length) await pacing.after(step);
    return undefined;
  };

  for (const [start, end] of waves(target.schema, changes, WAVE_SIZE)) {
    for (let index = start; index < end; ) {
      const batched = await sendBatch(index, end);
      if (batched === 0) {
        if (work.signal.aborted) return STOPPED;
        const refusal = await sendAlone(index);
        if (refusal && !continues) return refusal;
        firstRefusal ??= refusal;
      }
      index += batched || 1;
      work.report('Applying changes', index, changes.length);
    }
    if (end < changes.length) journal.flush();
  }
  return firstRefusal;
}
