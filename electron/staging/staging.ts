import type { StagedMark } from '../../shared/api/tree.ts';
import { NameTrace } from '../../shared/changes/name-trace.ts';
import type { Step } from '../../shared/changes/step.ts';
import type { NamingRules } from '../../shared/ldap/dn-comparison.ts';
import { describeProblem, type Problem, toProblem } from '../../shared/problem.ts';
import type { StagedFile } from './staged-file.ts';

export interface StagedState {
  steps: readonly Step[];
  /** The set in history that these steps take back. */
  undoOf?: string;
}

/** Gives the staged steps with its own added. */
export type Stage = () => Promise<readonly Step[]>;

const UNDO_DEPTH = 100;

/** A connection's staged changes, their earlier states for Ctrl+Z, and their copy on disk. */
export class Staging {
  trace: NameTrace;
  /** Why the server refused a step. It stays until the step is changed. */
  readonly refusals = new WeakMap<Step['change'], Problem>();
  /** What the user should know about the restored steps. It stays while any step does. */
  remarks: string[] = [];
  private unsaved: string[] = [];
  private current: StagedState = { steps: [] };
  private readonly stacks = { back: [] as StagedState[], forward: [] as StagedState[] };
  private readonly rules: NamingRules;
  private readonly file: StagedFile;
  private readonly onChange: () => void;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(rules: NamingRules, file: StagedFile, onChange: () => void) {
    this.rules = rules;
    this.file = file;
    this.onChange = onChange;
    this.trace = new NameTrace(rules);
  }

  get state(): StagedState {
    return this.current;
  }

  get notices(): string[] {
    return [...this.remarks, ...this.unsaved];
  }

  get steps(): readonly Step[] {
    return this.current.steps;
  }

  /** Runs `work` once all earlier work has ended. Nothing else changes the steps meanwhile. */
  exclusively<Result>(work: () => Promise<Result> | Result): Promise<Result> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** Makes the result of `work` the staged steps, in a way that Ctrl+Z takes back. A null `undoOf` ends a staged undo. */
  update(work: () => Promise<readonly Step[]> | readonly Step[], undoOf?: string | null): Promise<void> {
    return this.exclusively(async () => {
      const steps = await work();
      if (steps.length === this.steps.length && steps.every((step, index) => step === this.steps[index])) return;
      this.stacks.back = [...this.stacks.back, this.current].slice(-UNDO_DEPTH);
      this.stacks.forward = [];
      // An undo from which something was taken out no longer undoes its set.
      const ids = new Set(steps.map(({ id }) => id));
      const isWhole = undoOf !== null && this.steps.every(({ id }) => ids.has(id));
      await this.show({ steps, undoOf: undoOf ?? (isWhole ? this.current.undoOf : undefined) });
    });
  }

  /** The steps that the last stage gives, where each sees those of the one before as staged. Only within `exclusively`. */
  async inStages(stages: Stage[]): Promise<readonly Step[]> {
    const { current, trace } = this;
    try {
      for (const stage of stages) {
        this.current = { steps: await stage() };
        this.trace = new NameTrace(this.rules, this.steps);
      }
      return this.steps;
    } finally {
      this.current = current;
      this.trace = trace;
    }
  }

  travel(direction: 'back' | 'forward'): Promise<boolean> {
    return this.exclusively(async () => {
      const state = this.stacks[direction].pop();
      if (!state) return false;
      this.stacks[direction === 'back' ? 'forward' : 'back'].push(this.current);
      await this.show(state);
      return true;
    });
  }

  /** After a write, when earlier states no longer fit the server. Only within `exclusively`. */
  async reset(state: StagedState, remarks: string[] = []): Promise<void> {
    this.stacks.back = [];
    this.stacks.forward = [];
    this.remarks = remarks;
    await this.show(state);
  }

  markOf(serverDn: string): StagedMark | undefined {
    const changes = this.trace.stepsOf(serverDn).map(({ change }) => change);
    if (changes.some(({ kind }) => kind === 'delete')) return 'deleted';
    const renames = changes.filter((change) => change.kind === 'rename');
    if (renames.length > 0) return renames.some(({ newParent }) => newParent !== undefined) ? 'moved' : 'renamed';
    return changes.length > 0 ? 'edited' : undefined;
  }

  /** On disk first, so that what the user sees as staged outlasts a crash. */
  private async show({ steps, undoOf }: StagedState): Promise<void> {
    const state = { steps, undoOf: steps.length > 0 ? undoOf : undefined };
    this.unsaved = await this.file.save(state).then(
      () => [],
      (error) => [`These changes will not outlast a restart. ${describeProblem(toProblem(error))}`],
    );
    if (steps.length === 0 && this.current.steps.length > 0) this.remarks = [];
    this.current = state;
    this.trace = new NameTrace(this.rules, steps);
    this.onChange();
  }
}
