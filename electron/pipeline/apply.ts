import { setTimeout } from 'node:timers/promises';
import { isSameServer } from '../../shared/api/history.ts';
import { MovedNames } from '../../shared/changes/moved-names.ts';
import { modificationsBetween, withoutBytes } from '../../shared/changes/projection.ts';
import type { Step } from '../../shared/changes/step.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { LkupError, type Problem, toProblem } from '../../shared/problem.ts';
import { unmatchedValues } from '../../shared/schema/attribute-values.ts';
import { counted } from '../../shared/wording.ts';
import { readOnlyError } from '../directory/read-only.ts';
import type { Journal } from '../history/journal.ts';
import type { RecordedSet } from '../history/record.ts';
import type { Obstacle } from './atomicity.ts';
import { writesOf } from './batching.ts';
import { dryRun } from './dry-run.ts';
import { changeToSend } from './manage-dsa-it.ts';
import { hasConflicts, type Plan, planChanges } from './plan.ts';
import { lostValues } from './references.ts';
import { sendOneByOne } from './sending.ts';
import { conclude, settle } from './settling.ts';
import { unstoppable, type Work, type WriteTarget } from './work.ts';

export interface ApplyOptions {
  /** Go on after a refusal. Implies one by one. */
  continues?: boolean;
  /** Sends them one by one, as the user was told. */
  obstacle?: Obstacle;
  /** The user was told "all or nothing": if that no longer holds, nothing is sent. */
  isPromisedAtomic?: boolean;
  /** A plan of these steps that was made a moment ago. */
  plan?: Plan;
  undoOf?: string;
  title?: string;
  isAutomatic?: boolean;
}

/** Nothing was written unless it is `recorded`. */
export type Application =
  { kind: 'recorded'; set: RecordedSet } | { kind: 'conflicts'; plan: Plan } | { kind: 'not-atomic'; plan: Plan };

/** Gives a write that was on its way when the link broke the time to land, before the server is asked about it. */
const LANDING_MS = 500;
const MAX_TRANSACTION_ATTEMPTS = 3;

class NoTransaction extends Error {}

export const CONTINUING: Obstacle = { cause: 'it is to go on after a failure' };

async function send(
  target: WriteTarget,
  plan: Plan,
  journal: Journal,
  work: Work,
  continues: boolean,
): Promise<Problem | undefined> {
  // Failures are sought beforehand where they would cost most: OpenLDAP's refint acts on a delete or rename
  // even if its transaction then fails, and a set that it cannot take whole should still not stop halfway.
  const isRisky = plan.obstacle ? plan.obstacle.isServerFault : plan.steps.length > 1 && plan.references.length > 0;
  const verdicts = isRisky ? await dryRun(target, plan, work) : [];
  const doomed = verdicts.findIndex(({ by, refusal }) => by === 'server' && refusal);
  if (doomed < 0)
    return isTransaction(plan)
      ? sendAtomically(target, plan, journal, work)
      : sendOneByOne(target, plan, journal, work, continues);
  journal.note(doomed, verdicts[doomed]?.refusal);
  return verdicts[doomed]?.refusal;
}

const isTransaction = ({ obstacle, steps }: Plan): boolean => !obstacle && steps.length > 1;

async function sendAtomically(
  target: WriteTarget,
  plan: Plan,
  journal: Journal,
  work: Work,
): Promise<Problem | undefined> {
  const { directory } = target;
  const { steps } = plan;
  const result = await directory.transact(writesOf(target, steps), {
    signal: work.signal,
    revision: plan.revision,
    onSent: (count) => work.report('Sending changes', count, steps.length),
    beforeCommit: async () => journal.noteCommit(),
  });
  if (result.kind === 'unsupported') throw new NoTransaction();
  if (result.kind === 'unknown') throw new LkupError(result.problem);
  if (result.kind === 'committed') {
    journal.noteAll();
    return undefined;
  }
  const culprit = steps[result.index ?? -1];
  // A failed commit carries no explanation; the same change tried alone does.
  const alone =
    culprit && !result.problem.serverMessage
      ? await directory.rehearse(changeToSend(culprit)).then(() => undefined, toProblem)
      : undefined;
  const problem = alone && alone.resultCode === result.problem.resultCode ? alone : result.problem;
  if (result.index !== undefined) journal.note(result.index, problem);
  return problem;
}

/** Puts back the references that the server changed for a transaction which it then did not commit. */
async function repairReferences(target: WriteTarget, set: RecordedSet, work: Work): Promise<void> {
  if (!set.isTransaction || !set.wasCommitSent || set.applied > 0 || set.unknown > 0) return;
  const { schema, history } = target;
  const { steps, references } = await history.changesOf(set.id);
  const moved = new MovedNames(
    schema,
    steps.map(({ change }) => change),
  );
  const states = await lostValues(target, references, work);
  const repairs = references.flatMap(({ dn, description, values }, index): Step[] => {
    const { now = [], lost = [] } = states[index] ?? {};
    const strays = unmatchedValues(
      schema,
      description,
      now.filter((value) => moved.covers(value)),
      values,
    );
    const modifications = modificationsBetween(schema, description, now, [...withoutBytes(now, strays), ...lost]);
    return lost.length > 0
      ? [{ id: crypto.randomUUID(), change: { kind: 'modify', dn, modifications }, seen: [] }]
      : [];
  });
  if (repairs.length === 0) return;
  const repair = await applySteps(target, repairs, work, {
    continues: true,
    isAutomatic: true,
    title: 'Put back references after a failed transaction',
  });
  const count = repair.kind === 'recorded' ? repair.set.applied : 0;
  set.note = `Although the transaction failed, the server changed references in ${counted(repairs.length, 'entry', 'entries')}. lkup put back those in ${count}.`;
  await history.save(set);
}

async function applyPlan(target: WriteTarget, plan: Plan, work: Work, options: ApplyOptions): Promise<RecordedSet> {
  const { history } = target;
  const { set, journal } = await history.begin(target.profile, plan, {
    ...options,
    isTransaction: isTransaction(plan),
  });
  const rest = unstoppable(work);
  try {
    set.failure = await send(target, plan, journal, work, !!options.continues);
    await conclude(
      target,
      set,
      journal.progress,
      plan.steps.map(({ recorded }) => recorded),
      plan.references,
      rest,
    );
  } catch (error) {
    if (error instanceof NoTransaction) {
      await history.forget(set.id);
      throw error;
    }
    set.failure = toProblem(error);
    set.state = 'interrupted';
    await history.save(set).catch(() => undefined);
    await setTimeout(LANDING_MS);
    // If the server cannot be reached yet, the set stays interrupted and is settled later.
    await settle(target, set, rest).catch(() => undefined);
  } finally {
    history.end(set.id, journal);
  }
  if (set.state !== 'interrupted') await repairReferences(target, set, rest);
  return set;
}

/** The one way to write: plan afresh, record, send, and record the outcome. */
export async function applySteps(
  target: WriteTarget,
  steps: readonly Step[],
  work: Work,
  options: ApplyOptions = {},
): Promise<Application> {
  if (target.profile.isReadOnly) throw readOnlyError();
  for (let attempt = 1; ; attempt++) {
    const plan =
      (attempt === 1 && options.plan) ||
      (await planChanges(target, steps, work, options.continues ? CONTINUING : options.obstacle));
    if (hasConflicts(plan)) return { kind: 'conflicts', plan };
    if (plan.obstacle && options.isPromisedAtomic) return { kind: 'not-atomic', plan };
    try {
      const set = await applyPlan(target, plan, work, options);
      // An entry changed under the transaction. The next plan tells a conflict from an edit of another attribute.
      const isOvertaken = set.isTransaction && set.failure?.resultCode === ResultCode.assertionFailed;
      if (!isOvertaken || attempt === MAX_TRANSACTION_ATTEMPTS) return { kind: 'recorded', set };
      if (!set.note) await target.history.forget(set.id);
    } catch (error) {
      if (error instanceof NoTransaction)
        return {
          kind: 'not-atomic',
          plan: { ...plan, obstacle: { cause: 'the server takes no transaction for these entries' } },
        };
      throw error;
    }
  }
}

/** Learns what became of this server's interrupted sets. Gives those that it settled. */
export async function settleInterrupted(target: WriteTarget, work: Work): Promise<RecordedSet[]> {
  const { sets } = await target.history.list();
  const interrupted = sets.filter((set) => set.state === 'interrupted' && isSameServer(set, target.profile));
  for (const set of interrupted) {
    await settle(target, set, work);
    await repairReferences(target, set, work);
  }
  return interrupted;
}
