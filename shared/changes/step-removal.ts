import type { Change } from '../ldap/change.ts';
import { childDn, firstRdn } from '../ldap/dn.ts';
import type { NamingRules } from '../ldap/dn-comparison.ts';
import { namesIn } from './moved-names.ts';
import { NameTrace, type TracedEntry } from './name-trace.ts';
import type { Step } from './step.ts';

/**
 * The steps without those in `ids`. Later steps keep their entries, under the names these now have.
 * Steps on or below a new entry that is taken out go with it. So does the rest of a move by copy, whose original must stay.
 */
export function withoutSteps(rules: NamingRules, steps: readonly Step[], ids: ReadonlySet<string>): Step[] {
  const before = new NameTrace(rules);
  const after = new NameTrace(rules);
  const created = new Map<TracedEntry, TracedEntry>();
  const counterpart = (entry: TracedEntry): TracedEntry | undefined =>
    entry.isNew || entry.origin === undefined ? created.get(entry) : after.fromServer(entry.origin);

  const lostCopies = new Set(
    steps.flatMap(({ id, change, group }) => (ids.has(id) && change.kind === 'add' && group) || []),
  );

  for (const step of steps) {
    const { entry, parent } = before.record(step);
    const { change } = step;
    const parentName = counterpart(parent)?.dn;
    const dn = change.kind === 'add' ? childDn(firstRdn(change.dn).text, parentName ?? '') : counterpart(entry)?.dn;
    const isPlaced = change.kind === 'add' || (change.kind === 'rename' && change.newParent !== undefined);
    if (
      ids.has(step.id) ||
      lostCopies.has(step.group ?? '') ||
      dn === undefined ||
      (isPlaced && parentName === undefined)
    )
      continue;
    const renamed: Change =
      change.kind === 'rename' && isPlaced ? { ...change, dn, newParent: parentName } : { ...change, dn };
    const traced = after.record(
      namesIn(renamed).join() === namesIn(change).join() ? step : { ...step, change: renamed },
    );
    if (change.kind === 'add') created.set(entry, traced.entry);
  }
  return after.steps.map(({ step }) => step);
}
