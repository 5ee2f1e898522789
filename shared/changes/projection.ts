import { sameBytes, toByteString, toBytes, toText } from '../ldap/bytes.ts';
import { type Change, type Modification, type RenameChange, renamedDn } from '../ldap/change.ts';
import { avaBytes, firstRdn } from '../ldap/dn.ts';
import type { Attribute, Entry } from '../ldap/entry.ts';
import { findAttribute, findValues, hasValue, unmatchedValues } from '../schema/attribute-values.ts';
import type { Schema } from '../schema/schema.ts';

const FEW = 4;

/** The `values` whose exact bytes are not among the `others`. */
export function withoutBytes(values: Uint8Array[], others: Uint8Array[]): Uint8Array[] {
  if (values.length === 0 || others.length === 0) return values;
  // The states of one large group share nearly all their values, and comparing those by identity is much cheaper.
  const shared = others.length > FEW ? new Set(others) : undefined;
  const rest = shared ? values.filter((value) => !shared.has(value)) : values;
  if (Math.min(rest.length, others.length) <= FEW)
    return rest.filter((value) => !others.some((other) => sameBytes(value, other)));
  const keys = new Set(others.map(toByteString));
  return rest.filter((value) => !keys.has(toByteString(value)));
}

export const sameValues = (a: Uint8Array[], b: Uint8Array[]): boolean =>
  a.length === b.length && withoutBytes(a, b).length === 0;

function incremented(value: Uint8Array, amount: Uint8Array | undefined): Uint8Array {
  const terms = [value, amount ?? value].map(toText);
  return terms.every((term) => /^-?\d+$/.test(term))
    ? toBytes(`${terms.reduce((sum, term) => sum + BigInt(term), 0n)}`)
    : value;
}

function modifiedValues(schema: Schema, current: Uint8Array[], modification: Modification): Uint8Array[] {
  const { operation, description, values } = modification;
  if (operation === 'replace') return values;
  if (operation === 'add') return [...current, ...withoutBytes(values, current)];
  if (operation === 'increment') return current.map((value) => incremented(value, values[0]));
  if (values.length === 0) return [];
  const left = withoutBytes(current, values);
  // Matching rules are slow on a large group, and needed only for a value spelled another way.
  return current.length - left.length === values.length ? left : unmatchedValues(schema, description, left, values);
}

export function withValues(schema: Schema, entry: Entry, description: string, values: Uint8Array[]): Entry {
  const existing = findAttribute(schema, entry, description);
  const attributes: Attribute[] = existing
    ? entry.attributes.map((each) => (each === existing ? { description: each.description, values } : each))
    : [...entry.attributes, { description, values }];
  return { dn: entry.dn, attributes: attributes.filter((each) => each.values.length > 0) };
}

function modified(schema: Schema, entry: Entry, modifications: Modification[]): Entry {
  return modifications.reduce((before, each) => {
    const values = modifiedValues(schema, findValues(schema, before, each.description), each);
    return withValues(schema, before, each.description, values);
  }, entry);
}

/** RFC 4511 section 4.9. */
function renamed(schema: Schema, entry: Entry, change: RenameChange): Entry {
  let result: Entry = { ...entry, dn: renamedDn(change) };
  for (const ava of change.deleteOldRdn ? firstRdn(change.dn).avas : []) {
    result = modified(schema, result, [{ operation: 'delete', description: ava.type, values: [avaBytes(ava)] }]);
  }
  for (const ava of firstRdn(change.newRdn).avas) {
    if (hasValue(schema, result, ava.type, avaBytes(ava))) continue;
    result = modified(schema, result, [{ operation: 'add', description: ava.type, values: [avaBytes(ava)] }]);
  }
  return result;
}

/** The entry as the changes would leave it, if the server accepts them. A deleted entry keeps its last values. */
export function project(schema: Schema, entry: Entry, changes: Change[]): Entry {
  return changes.reduce((before, change): Entry => {
    if (change.kind === 'add') return { dn: change.dn, attributes: change.attributes };
    if (change.kind === 'modify') return modified(schema, before, change.modifications);
    return change.kind === 'rename' ? renamed(schema, before, change) : before;
  }, entry);
}

/** The modifications that touch only the values that differ, in a form that the server can carry out. */
export function modificationsBetween(
  schema: Schema,
  description: string,
  before: Uint8Array[],
  after: Uint8Array[],
): Modification[] {
  const removed = withoutBytes(before, after);
  const added = withoutBytes(after, before);
  if (removed.length + added.length === 0) return [];
  if (before.length > 0 && !schema.canMatchValues(description)) {
    return [{ operation: after.length > 0 ? 'replace' : 'delete', description, values: after }];
  }
  const modifications: Modification[] = [
    { operation: 'delete', description, values: removed },
    { operation: 'add', description, values: added },
  ];
  return modifications.filter(({ values }) => values.length > 0);
}
