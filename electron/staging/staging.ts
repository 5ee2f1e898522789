import type { StagedMark } from '../../shared/api/tree.ts';
import { NameTrace } from '../../shared/changes/name-trace.ts';
import type { Step } from '../../shared/changes/step.ts';
import type { NamingRules } from '../../shared/ldap/dn-comparison.ts';
import type { Problem } from '../../shared/problem.ts';

/** A connection's staged changes. */
export class Staging {
  steps: readonly Step[] = [];
  trace: NameTrace;
  /** Why the last Apply stopped. It stays until the step is changed. */
  refusal: { step: Step; problem: Problem } | undefined;
  private readonly rules: NamingRules;
  private readonly onChange: () => void;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(rules: NamingRules, onChange: () => void) {
    this.rules = rules;
    this.onChange = onChange;
    this.trace = new NameTrace(rules);
  }

  /** Runs `work` once all earlier work has ended, and makes its result the staged steps. */
  update(work: () => Promise<readonly Step[]> | readonly Step[]): Promise<void> {
    const done = this.queue.then(async () => {
      this.steps = await work();
      this.trace = new NameTrace(this.rules, this.steps);
      this.onChange();
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  markOf(serverDn: string): StagedMark | undefined {
    const changes = this.trace.stepsOf(serverDn).map(({ change }) => change);
    if (changes.some(({ kind }) => kind === 'delete')) return 'deleted';
    const renames = changes.filter((change) => change.kind === 'rename');
    if (renames.length > 0) return renames.some(({ newParent }) => newParent !== undefined) ? 'moved' : 'renamed';
    return changes.length > 0 ? 'edited' : undefined;
  }
}
