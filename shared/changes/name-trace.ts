import { renamedDn } from '../ldap/change.ts';
import { childDn, type Rdn, rdnsOf, textAfter } from '../ldap/dn.ts';
import { dnKey, type NamingRules, rdnKey } from '../ldap/dn-comparison.ts';
import type { Step } from './step.ts';

/** One entry, whatever it is called as the steps run. */
export class TracedEntry {
  /** Its DN on the server before any step. Undefined if the steps themselves show that nothing was there. */
  readonly origin: string | undefined;
  readonly originKey: string | undefined;
  readonly steps: Step[] = [];
  readonly children = new Map<string, TracedEntry>();
  parent: TracedEntry | undefined;
  rdn: Rdn;
  isNew = false;
  isDeleted = false;
  /** A rename took this name, so no such entry can be on the server. */
  isDisplaced = false;

  constructor(rdn: Rdn, parent?: TracedEntry, origin?: string, originKey?: string) {
    this.rdn = rdn;
    this.parent = parent;
    this.origin = origin;
    this.originKey = originKey;
  }

  /** Its name after the steps recorded so far. */
  get dn(): string {
    return this.parent ? childDn(this.rdn.text, this.parent.dn) : '';
  }

  /** Itself, its parent, and so on up. */
  get path(): TracedEntry[] {
    return this.parent ? [this, ...this.parent.path] : [];
  }
}

export interface TracedStep {
  step: Step;
  entry: TracedEntry;
  /** The parent that the entry has after the step. */
  parent: TracedEntry;
  /** For a rename: what had the new name. It must not exist. */
  displaced?: TracedEntry;
}

/** Follows entries through a sequence of adds, renames and deletes, without asking the server. */
export class NameTrace {
  readonly steps: TracedStep[] = [];
  private readonly rules: NamingRules;
  private readonly root = new TracedEntry({ text: '', avas: [] }, undefined, '', '');
  private readonly byOrigin = new Map<string, TracedEntry>();
  /** Steps mostly come in rows of siblings. */
  private lastParent: { suffix: string; entry: TracedEntry } | undefined;

  constructor(rules: NamingRules, steps: readonly Step[] = []) {
    this.rules = rules;
    for (const step of steps) this.record(step);
  }

  record(step: Step): TracedStep {
    const { change } = step;
    const entry = this.named(change.dn);
    const traced: TracedStep = { step, entry, parent: entry.parent ?? this.root };
    entry.steps.push(step);
    this.steps.push(traced);
    if (change.kind === 'add') entry.isNew = true;
    if (change.kind === 'delete') {
      entry.isDeleted = true;
      this.detach(entry);
    }
    if (change.kind === 'rename') this.move(traced, renamedDn(change));
    return traced;
  }

  /** The entry that has this name after the steps. */
  named(dn: string): TracedEntry {
    const [rdn] = rdnsOf(dn, 1);
    if (!rdn) return this.root;
    const suffix = textAfter(dn, rdn);
    if (this.lastParent?.suffix === suffix) return this.child(this.lastParent.entry, rdn);
    const rdns = rdnsOf(dn);
    const entry = rdns.reduceRight((parent, each) => this.child(parent, each), this.root);
    this.lastParent =
      suffix && entry.parent && rdns[0]?.text === rdn.text ? { suffix, entry: entry.parent } : undefined;
    return entry;
  }

  /** The entry that has this name on the server. */
  fromServer(dn: string): TracedEntry {
    return rdnsOf(dn).reduceRight(
      (parent, rdn) =>
        this.byOrigin.get(childDn(rdnKey(rdn, this.rules), parent.originKey ?? '')) ?? this.child(parent, rdn),
      this.root,
    );
  }

  /** The entry that a user means by a DN: a staged new one, else the server's, else one staged to take that name. */
  resolve(dn: string): TracedEntry {
    const named = this.named(dn);
    if (named.isNew) return named;
    const onServer = this.fromServer(dn);
    return onServer.path.some((each) => each.isDisplaced) ? named : onServer;
  }

  /** Unlike the look-ups above, this one does not grow the trace. */
  stepsOf(serverDn: string): Step[] {
    return this.steps.length === 0 ? [] : (this.byOrigin.get(dnKey(serverDn, this.rules))?.steps ?? []);
  }

  private move(traced: TracedStep, newDn: string): void {
    const { entry } = traced;
    const target = this.named(newDn);
    const [rdn] = rdnsOf(newDn, 1);
    // A move below itself is left for the server to refuse.
    if (!rdn || !target.parent || target.parent.path.includes(entry)) return;
    if (target !== entry) {
      target.isDisplaced = true;
      traced.displaced = target;
    }
    this.detach(entry);
    entry.parent = target.parent;
    entry.rdn = rdn;
    entry.parent.children.set(rdnKey(rdn, this.rules), entry);
    traced.parent = entry.parent;
  }

  private detach(entry: TracedEntry): void {
    this.lastParent = undefined;
    entry.parent?.children.delete(rdnKey(entry.rdn, this.rules));
  }

  private child(parent: TracedEntry, rdn: Rdn): TracedEntry {
    const key = rdnKey(rdn, this.rules);
    const known = parent.children.get(key);
    if (known) return known;
    const originKey = childDn(key, parent.originKey ?? '');
    const child =
      parent.origin === undefined || this.byOrigin.has(originKey)
        ? new TracedEntry(rdn, parent)
        : new TracedEntry(rdn, parent, childDn(rdn.text, parent.origin), originKey);
    if (child.origin !== undefined) this.byOrigin.set(originKey, child);
    parent.children.set(key, child);
    return child;
  }
}
