import { toBytes, toText } from '../ldap/bytes.ts';
import { type Modification, type RenameChange, renamedDn } from '../ldap/change.ts';
import { avaBytes, firstRdn, parentDn } from '../ldap/dn.ts';
import type { Entry } from '../ldap/entry.ts';
import { findValues, hasValue } from '../schema/attribute-values.ts';
import type { Schema } from '../schema/schema.ts';
import { MovedNames } from './moved-names.ts';
import type { TracedEntry } from './name-trace.ts';
import { modificationsBetween, project, sameValues, withoutBytes } from './projection.ts';
import { hasEffect } from './secrets.ts';
import { type SimulatedStep, touchedAttributes, writableAttributes } from './simulation.ts';
import type { Step } from './step.ts';

/** A step that takes another back. Its `seen` is still to be filled in. */
export interface ReverseStep {
  step: Step;
  entry: TracedEntry;
}

const listed = (schema: Schema, names: string[] | undefined, description: string): boolean =>
  !!names?.some((name) => schema.attributeKey(name) === schema.attributeKey(description));

/** Active Directory takes only "now" (-1) and "must change" (0) for pwdLastSet, and lets nobody lock an account. */
function reverseServerSet(description: string, old: Uint8Array[], now: Uint8Array[]): Modification[] {
  const isZero = ([value]: Uint8Array[]): boolean => !value || toText(value) === '0';
  if (/^lockoutTime$/i.test(description) || sameValues(old, now)) return [];
  if (!/^pwdLastSet$/i.test(description)) return [{ operation: 'replace', description, values: old }];
  return isZero(old) === isZero(now)
    ? []
    : [{ operation: 'replace', description, values: [toBytes(isZero(old) ? '0' : '-1')] }];
}

function reverseModifications(
  schema: Schema,
  { step, before, after }: SimulatedStep,
  later: MovedNames,
): Modification[] {
  return touchedAttributes(schema, step).flatMap((description): Modification[] => {
    if (!before || !after || listed(schema, step.unknown, description)) return [];
    const [old, now] = [findValues(schema, before, description), findValues(schema, after, description)];
    if (schema.isActiveDirectory && schema.isServerKept(description)) return reverseServerSet(description, old, now);
    // The server may have rewritten or removed such a value since, so it cannot be deleted by name.
    const isUnstable = schema.holdsDns(description) && withoutBytes(now, old).some((value) => later.covers(value));
    if (isUnstable || listed(schema, step.withheld, description))
      return [{ operation: 'replace', description, values: old }];
    return modificationsBetween(schema, description, now, old);
  });
}

/** A rename back, and a modify where that alone would not give the naming attributes their old bytes. */
function reverseRename(
  schema: Schema,
  step: Step,
  change: RenameChange,
  before: Entry,
  after: Entry,
): Step['change'][] {
  const oldRdn = firstRdn(change.dn);
  const oldNaming = { attributes: oldRdn.avas.map((ava) => ({ description: ava.type, values: [avaBytes(ava)] })) };
  const back: RenameChange = {
    kind: 'rename',
    dn: renamedDn(change),
    newRdn: oldRdn.text,
    newParent: change.newParent === undefined ? undefined : parentDn(change.dn),
    deleteOldRdn: firstRdn(change.newRdn).avas.every(
      (ava) =>
        !hasValue(schema, before, ava.type, avaBytes(ava)) || hasValue(schema, oldNaming, ava.type, avaBytes(ava)),
    ),
  };
  const renamedBack = project(schema, after, [back]);
  const modifications = touchedAttributes(schema, step).flatMap((description) =>
    modificationsBetween(
      schema,
      description,
      findValues(schema, renamedBack, description),
      findValues(schema, before, description),
    ),
  );
  return [back, { kind: 'modify', dn: change.dn, modifications }];
}

function reverseChanges(schema: Schema, simulated: SimulatedStep, later: MovedNames): Step['change'][] {
  const { step, before, after } = simulated;
  const { change } = step;
  switch (change.kind) {
    case 'add':
      return [{ kind: 'delete', dn: change.dn }];
    case 'delete':
      return before ? [{ kind: 'add', dn: change.dn, attributes: writableAttributes(schema, before) }] : [];
    case 'modify':
      // The delete takes these back too, and a server may refuse to do without a value that it filled in.
      if (simulated.entry.isNew) return [];
      return [{ kind: 'modify', dn: change.dn, modifications: reverseModifications(schema, simulated, later) }];
    case 'rename':
      return before && after ? reverseRename(schema, step, change, before, after) : [];
  }
}

/** The steps that take the simulated ones back, last first. */
export function reverseSteps(schema: Schema, steps: SimulatedStep[]): ReverseStep[] {
  const later = new MovedNames(schema);
  return steps.toReversed().flatMap((simulated) => {
    const changes = reverseChanges(schema, simulated, later);
    // An entry that is added again must still be unique. An old value may come back even if it never was.
    const unique = simulated.step.change.kind !== 'modify' && simulated.step.unique;
    if (simulated.step.change.kind !== 'modify') later.add(simulated.step.change);
    return changes
      .map((change): Step => ({ id: crypto.randomUUID(), change, seen: [], ...(unique && { unique }) }))
      .filter(hasEffect)
      .map((step) => ({ step, entry: simulated.entry }));
  });
}
