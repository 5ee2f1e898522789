import { asDisabled } from '../../shared/accounts/active-directory.ts';
import { dnInValue, MovedNames } from '../../shared/changes/moved-names.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { sameValues } from '../../shared/changes/projection.ts';
import type { ReverseStep } from '../../shared/changes/reversal.ts';
import { hasEffect } from '../../shared/changes/secrets.ts';
import {
  distinctAttributes,
  pickAttributes,
  recordedState,
  touchedAttributes,
  writableAttributes,
} from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import { type AddChange, type Change, renamedDn } from '../../shared/ldap/change.ts';
import { SHOW_DELETED } from '../../shared/ldap/deleted-objects.ts';
import { firstRdn } from '../../shared/ldap/dn.ts';
import { rebaseDn, sameDn } from '../../shared/ldap/dn-comparison.ts';
import { type Attribute, type Entry, textsOf, valuesOf } from '../../shared/ldap/entry.ts';
import { equals } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { contextAround } from '../../shared/ldap/root-dse.ts';
import { LkupError } from '../../shared/problem.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { type Comeback, primaryGroupSteps } from './primary-groups.ts';
import { readEach, type Work, type WriteTarget } from './work.ts';

// Undo on Active Directory, which can bring a deleted entry back itself, and takes no DN value that names nothing.

const NOT_THE_SAME = {
  attribute: 'objectGUID',
  message:
    'Its deleted object is gone or hidden from you. It comes back with a new GUID and SID, and so without its access rights. An account comes back disabled, with no password.',
};

/** What history keeps of a deleted entry, so that undo can find what the server made of it, and its primary group. */
export const identityOf = (schema: Schema, entry: Entry | undefined): Attribute[] =>
  schema.isActiveDirectory && entry ? pickAttributes(schema, entry, ['objectGUID', 'objectSid', 'primaryGroupID']) : [];

export function restoreWarnings(schema: Schema, { change, warnings = [] }: Step): string[] {
  if (warnings.some(({ message }) => message === NOT_THE_SAME.message)) return [NOT_THE_SAME.message];
  const isAccount = change.kind === 'add' && change.restores && textsOf(change, 'objectClass').includes('user');
  return isAccount && schema.isActiveDirectory
    ? ["Unless the domain's Recycle Bin is on, the account comes back without a password."]
    : [];
}

/** Undefined if it is gone for good, or hidden from this user. */
async function findDeletedObject({ directory }: WriteTarget, original: Entry, work: Work): Promise<Entry | undefined> {
  const [guid] = valuesOf(original, 'objectGUID');
  const base = contextAround(directory.rootDse, original.dn);
  if (!guid || !base) return undefined;
  let found: Entry | undefined;
  const filter = { kind: 'and' as const, filters: [equals('objectGUID', guid), equals('isDeleted', 'TRUE')] };
  const { incomplete } = await directory.search(
    { base, scope: 'sub', filter, attributes: ['*'], controls: [SHOW_DELETED] },
    ([first]) => {
      found = first?.decode();
    },
    work.signal,
  );
  if (incomplete && incomplete.kind !== 'server') throw new LkupError(incomplete);
  return found;
}

/**
 * What the set edited before the delete, and the deleted object still holds, as it first was.
 * That is set once the entry is back: Samba refuses an undelete that also writes userAccountControl.
 */
function editedBeforeDelete(schema: Schema, entry: TracedEntry, original: Entry, deleted: Entry): Attribute[] {
  const edits = entry.steps.filter(({ change }) => change.kind === 'modify');
  const names = distinctAttributes(
    schema,
    edits.flatMap((step) => touchedAttributes(schema, step)),
  ).filter(
    (name) =>
      !isClassAttribute(name) && !isPasswordAttribute(name) && !schema.isServerKept(name) && !schema.holdsDns(name),
  );
  return pickAttributes(schema, original, names).filter(({ description, values }) => {
    const kept = findValues(schema, deleted, description);
    return kept.length > 0 && !sameValues(values, kept);
  });
}

/** The entry as it first was, but under the name that it had when it was deleted, and without DN values. */
function comeback(schema: Schema, change: AddChange, original: Entry, deleted: Entry | undefined): AddChange {
  const naming = firstRdn(change.dn).avas.map(({ type }) => schema.attributeKey(type));
  const isFixed = ({ description }: Attribute): boolean =>
    isClassAttribute(description) || naming.includes(schema.attributeKey(description));
  const rest = writableAttributes(schema, original).filter(
    (attribute) =>
      !isFixed(attribute) &&
      !schema.holdsDns(attribute.description) &&
      !(deleted && findValues(schema, deleted, attribute.description).length > 0),
  );
  return {
    ...change,
    attributes: [...change.attributes.filter(isFixed), ...(deleted ? rest : asDisabled(rest))],
    restores: deleted?.dn,
  };
}

/** The name that an entry has before the changes, given the one after them. None if they add it. */
function nameBefore(dn: string, changes: Change[]): string | undefined {
  return changes.reduceRight<string | undefined>((name, change) => {
    if (name === undefined || (change.kind === 'add' && sameDn(name, change.dn))) return undefined;
    return change.kind === 'rename' ? rebaseDn(name, renamedDn(change), change.dn) : name;
  }, dn);
}

/** Gives each DN value the name that holds at its step. One whose entry is not back yet is left to the reference steps. */
function withCurrentNames(schema: Schema, steps: Step[]): Step[] {
  const moved = new MovedNames(schema);
  for (const { change } of steps) if (change.kind === 'add' || change.kind === 'rename') moved.add(change);
  return steps.map((step, index) => {
    const { change } = step;
    if (change.kind !== 'modify' || !moved.isReferredToIn(change.modifications)) return step;
    const later = steps.slice(index + 1).map((each) => each.change);
    const current = (value: Uint8Array): Uint8Array[] => {
      const name = moved.covers(value) ? nameBefore(dnInValue(value), later) : toText(value);
      return name === undefined ? [] : [toBytes(name)];
    };
    const modifications = change.modifications.flatMap((each) => {
      if (each.operation === 'delete' || !schema.holdsDns(each.description)) return each;
      const values = each.values.flatMap(current);
      return values.length > 0 || each.operation === 'replace' ? { ...each, values } : [];
    });
    return { ...step, change: { ...change, modifications } };
  });
}

export async function fitToActiveDirectory(target: WriteTarget, reverse: ReverseStep[], work: Work): Promise<Step[]> {
  const { schema } = target;
  const originalOf = (entry: TracedEntry): Entry | undefined =>
    entry.isDeleted ? recordedState(schema, entry) : undefined;
  const [links, edits]: [Step[], Step[]] = [[], []];
  const comebacks: Comeback[] = [];
  const replacing = (dn: string, attributes: Attribute[]): Step => ({
    id: crypto.randomUUID(),
    change: { kind: 'modify', dn, modifications: attributes.map((each) => ({ ...each, operation: 'replace' })) },
    seen: [],
  });
  const steps = await readEach(
    work,
    'Looking for deleted objects',
    reverse,
    async ({ step, entry }): Promise<Step[]> => {
      const { change } = step;
      // An entry that the set both added and deleted comes back only to make way for the next steps.
      if (change.kind === 'add' && entry.isNew)
        return [{ ...step, change: comeback(schema, change, change, undefined) }];
      const original = originalOf(entry);
      if (!original || change.kind === 'rename') return [step];
      if (change.kind !== 'add') return [];
      const naming = writableAttributes(schema, original).filter(({ description }) => schema.holdsDns(description));
      links.push(replacing(original.dn, naming));
      const deleted = await findDeletedObject(target, original, work);
      comebacks.push({ original, deleted });
      if (deleted) edits.push(replacing(original.dn, editedBeforeDelete(schema, entry, original, deleted)));
      return [
        {
          ...step,
          change: comeback(schema, change, original, deleted),
          warnings: deleted ? undefined : [NOT_THE_SAME],
        },
      ];
    },
  );
  const fitted = withCurrentNames(schema, steps.flat());
  const primaries = await primaryGroupSteps(
    target,
    comebacks,
    fitted.map(({ change }) => change),
    work,
  );
  return [...fitted, ...links, ...primaries, ...edits].filter(hasEffect);
}
