import { barriers, isPlainWrite } from '../../shared/changes/independence.ts';
import { LkupError } from '../../shared/problem.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Write } from '../directory/directory.ts';
import { changeToSend } from './manage-dsa-it.ts';
import type { Plan, PlannedStep } from './plan.ts';
import { stampAssertion } from './stamps.ts';
import type { Work, WriteTarget } from './work.ts';

/** A transaction costs two round trips and a pause, which fewer steps do not win back. */
export const MIN_BATCH = 100;

export function writesOf({ directory, schema }: WriteTarget, steps: PlannedStep[]): Write[] {
  const waits = barriers(schema, steps);
  const { assertion } = directory.capabilities;
  return steps.map((planned, index) => ({
    change: changeToSend(planned),
    assertion: assertion ? stampAssertion(planned.stamp, planned.step.change.dn) : undefined,
    isIndependent: !waits[index],
  }));
}

export function mayBatch({ directory, profile, schema }: WriteTarget, { steps, references }: Plan): boolean {
  const { transactions, assertion } = directory.capabilities;
  // After a delete or rename the server may still be updating references, which a transaction would overtake.
  if (transactions !== 'rfc5805' || !assertion || profile.avoidsTransactions || references.length > 0) return false;
  return steps.filter(({ step }) => isPlainWrite(schema, step.change)).length >= MIN_BATCH;
}

/**
 * Speeds up a set that goes one by one, with the same outcome. A long row of plain writes is sent as a transaction,
 * without waiting for each answer. If that fails it has written nothing, and the row is then really sent one by one.
 */
export class Batches {
  private readonly target: WriteTarget;
  private readonly plan: Plan;
  private readonly firstUses: Awaited<ReturnType<Plan['firstUses']>> | undefined;
  private readonly stored = new Set<string>();
  private notBefore = 0;

  private constructor(target: WriteTarget, plan: Plan, firstUses?: Batches['firstUses']) {
    this.target = target;
    this.plan = plan;
    this.firstUses = firstUses;
  }

  static async of(target: WriteTarget, plan: Plan): Promise<Batches> {
    return new Batches(target, plan, plan.obstacle?.allowsBatches ? await plan.firstUses() : undefined);
  }

  /** To be called for a step that was applied alone. */
  noteApplied({ step, after }: PlannedStep): void {
    for (const { name, key, isCertain } of this.firstUses?.get(step) ?? [])
      if (isCertain && after && findValues(this.target.schema, after, name).length > 0) this.stored.add(key);
  }

  /** Applies steps from `start`, up to `limit` at most, and gives their number. Throws if their outcome is unknown. */
  async send(start: number, limit: number, work: Work): Promise<number> {
    if (!this.firstUses || start < this.notBefore || work.signal.aborted) return 0;
    let end = start;
    while (end < limit && this.fits(this.plan.steps[end] as PlannedStep)) end++;
    this.notBefore = end;
    if (end - start < MIN_BATCH) return 0;
    const result = await this.target.directory.transact(writesOf(this.target, this.plan.steps.slice(start, end)), {
      signal: work.signal,
      beforeCommit: async () => undefined,
    });
    if (result.kind === 'unknown') throw new LkupError(result.problem);
    return result.kind === 'committed' ? end - start : 0;
  }

  private fits({ step, stamp, isOnReferral }: PlannedStep): boolean {
    const isGuarded = step.change.kind === 'add' || stamp !== undefined;
    const isNew = this.firstUses?.get(step)?.some(({ key }) => !this.stored.has(key));
    return isGuarded && !isNew && !isOnReferral && isPlainWrite(this.target.schema, step.change);
  }
}
