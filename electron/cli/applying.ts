import type { Step } from '../../shared/changes/step.ts';
import { describeProblem, type Problem } from '../../shared/problem.ts';
import { counted, formatCount } from '../../shared/wording.ts';
import { HistoryStore } from '../history/history-store.ts';
import type { RecordedSet } from '../history/record.ts';
import type { Launch } from '../launch.ts';
import { applySteps, CONTINUING, settleInterrupted } from '../pipeline/apply.ts';
import { describeManner } from '../pipeline/atomicity.ts';
import { describeConflict } from '../pipeline/conflicts.ts';
import { dryRun } from '../pipeline/dry-run.ts';
import { hasConflicts, type Plan, planChanges } from '../pipeline/plan.ts';
import { undoSteps } from '../pipeline/undo.ts';
import type { Work, WriteTarget } from '../pipeline/work.ts';
import { SchemaSource } from '../schema/schema-source.ts';
import { homeFolder } from '../storage/home.ts';
import { moveBookmarks } from './bookmarks.ts';
import { Exit, tell } from './exit-status.ts';
import { progressLine } from './progress.ts';
import { withDirectory } from './source.ts';

export interface ApplyFlags {
  dryRun?: boolean;
  continue?: boolean;
  transaction: boolean;
  manageReferrals?: boolean;
}

/** Connects for writing. Ctrl+C then stops the work in good order, instead of ending the process. */
export function withTarget(
  source: Launch,
  flags: ApplyFlags,
  run: (target: WriteTarget, work: Work) => Promise<number>,
): Promise<number> {
  return withDirectory(source, async (directory) => {
    const profile = { ...source.profile, avoidsTransactions: source.profile.avoidsTransactions || !flags.transaction };
    const target = {
      directory,
      profile,
      schema: await new SchemaSource(directory).forEntry(),
      history: new HistoryStore(homeFolder()),
      keepsOffReferrals: !flags.manageReferrals,
    };
    const stopper = new AbortController();
    const stop = (): void => stopper.abort();
    const progress = progressLine();
    const work: Work = {
      signal: stopper.signal,
      report: (activity, done, total) => progress.show(`${activity}: ${done}${total ? ` of ${total}` : ''}`),
    };
    process.once('SIGINT', stop).once('SIGTERM', stop);
    try {
      const settled = flags.dryRun || profile.isReadOnly ? [] : await settleInterrupted(target, work);
      for (const set of settled)
        tell(
          `Set ${set.id} was interrupted: ${formatCount(set.applied)} of ${counted(set.total, 'change')} had been applied.`,
        );
      return await run(target, work);
    } finally {
      process.off('SIGINT', stop).off('SIGTERM', stop);
    }
  });
}

export interface Proposal {
  steps: Step[];
  /** Names a step in a message. */
  labelOf(step: Step): string;
  undoOf?: string;
}

function tellConflicts(plan: Plan, { labelOf }: Proposal): void {
  for (const { step, conflicts } of plan.steps)
    for (const conflict of conflicts) tell(`${labelOf(step)}: ${describeConflict(conflict)}`);
}

function tellPlan(plan: Plan, { labelOf }: Proposal): void {
  for (const { step, warnings } of plan.steps)
    for (const warning of warnings) tell(`${labelOf(step)}: warning: ${warning}`);
  for (const loss of plan.losses) tell(`If undone: ${loss}`);
  tell(describeManner(plan.steps.length, plan.obstacle, plan.obstacle?.isServerFault ? 'are rolled back' : undefined));
}

async function rehearse(target: WriteTarget, plan: Plan, proposal: Proposal, work: Work): Promise<number> {
  const verdicts = await dryRun(target, plan, work);
  tellPlan(plan, proposal);
  const refused = plan.steps.flatMap(({ step }, index): [Step, Problem][] =>
    verdicts[index]?.refusal ? [[step, verdicts[index].refusal]] : [],
  );
  for (const [step, problem] of refused) tell(`${proposal.labelOf(step)}: ${describeProblem(problem)}`);
  const byServer = verdicts.filter(({ by }) => by === 'server').length;
  tell(
    `Dry run of ${counted(verdicts.length, 'change')}: ${byServer} tried by the server with the no-op control, ${verdicts.length - byServer} checked locally, ${refused.length} would fail. Nothing was written.`,
  );
  return refused.length > 0 ? Exit.refused : Exit.done;
}

function tellOutcome(set: RecordedSet, steps: Step[], { labelOf }: Proposal, rollsBack: boolean): void {
  for (const { index, problem } of set.refusals) tell(`${labelOf(steps[index] as Step)}: ${describeProblem(problem)}`);
  if (set.failure && set.refusals.length === 0) tell(describeProblem(set.failure));
  if (set.note) tell(set.note);
  if (set.state === 'interrupted')
    tell(`What was applied is not known yet. The next apply or undo on this server finds out; the set is ${set.id}.`);
  else if (set.state === 'failed') tell('Nothing was applied.');
  else
    tell(
      `Applied ${formatCount(set.applied)} of ${counted(set.total, 'change')}${set.unknown > 0 ? `, with ${set.unknown} in doubt` : ''}.${rollsBack ? '' : ` To take that back: lkup undo SOURCE ${set.id}`}`,
    );
  if (set.state !== 'failed') process.stdout.write(`${set.id}\n`);
}

/** A script expects all or nothing of a server with transactions, and cannot be asked what to do instead. */
async function rollBack(target: WriteTarget, set: RecordedSet, work: Work): Promise<void> {
  const steps = await undoSteps(target, set, work);
  const result = await applySteps({ ...target, keepsOffReferrals: false }, steps, work, {
    undoOf: set.id,
    isAutomatic: true,
  });
  if (result.kind === 'recorded') await moveBookmarks(target, result.set, steps);
  tell(
    result.kind === 'recorded' && result.set.state === 'applied'
      ? 'Those were rolled back.'
      : 'They could not all be rolled back. See `lkup history`.',
  );
}

/** Prints the set's id on standard output if anything was written. Never prompts. */
export async function runProposal(
  target: WriteTarget,
  proposal: Proposal,
  flags: ApplyFlags,
  work: Work,
): Promise<number> {
  let { steps } = proposal;
  let plan = await planChanges(target, steps, work, flags.continue ? CONTINUING : undefined);
  if (flags.dryRun) return rehearse(target, plan, proposal, work);
  while (flags.continue && hasConflicts(plan)) {
    tellConflicts(plan, proposal);
    steps = plan.steps.filter(({ conflicts }) => conflicts.length === 0).map(({ step }) => step);
    plan = await planChanges(target, steps, work, CONTINUING);
  }
  const status = steps.length < proposal.steps.length ? Exit.refused : Exit.done;
  if (steps.length === 0) {
    tell('There is nothing to apply.');
    return status;
  }
  for (;;) {
    if (!hasConflicts(plan)) tellPlan(plan, proposal);
    const result = await applySteps(target, steps, work, {
      plan,
      undoOf: proposal.undoOf,
      continues: flags.continue,
      isPromisedAtomic: !plan.obstacle,
    });
    if (result.kind === 'recorded') {
      const rollsBack =
        !!plan.obstacle?.isServerFault && result.set.state === 'partial' && result.set.refusals.length > 0;
      tellOutcome(result.set, steps, proposal, rollsBack);
      await moveBookmarks(target, result.set, steps);
      if (rollsBack) await rollBack(target, result.set, work);
      return result.set.state === 'applied' ? status : Exit.refused;
    }
    if (result.kind === 'conflicts') {
      tellConflicts(result.plan, proposal);
      tell('Nothing was written.');
      return Exit.refused;
    }
    plan = { ...result.plan, losses: [] };
  }
}
