import { toBytes } from '../ldap/bytes.ts';
import type { Change, Modification } from '../ldap/change.ts';
import { avaBytes, firstRdn } from '../ldap/dn.ts';
import { rebaseDn, sameDn } from '../ldap/dn-comparison.ts';
import type { Entry } from '../ldap/entry.ts';
import { findValues, unmatchedValues } from '../schema/attribute-values.ts';
import type { Schema } from '../schema/schema.ts';
import { inCreationOrder } from './copying.ts';
import { dnInValue } from './moved-names.ts';
import { modificationsBetween, project, withoutBytes } from './projection.ts';
import { distinctAttributes } from './simulation.ts';

export interface AttributeDifference {
  description: string;
  onlyLeft: Uint8Array[];
  onlyRight: Uint8Array[];
}

/** An entry that one side lacks, or that differs. Both are under the left side's names. */
export interface Difference {
  dn: string;
  left?: Entry;
  right?: Entry;
  /** Of an entry that only one side has: the attributes that were not looked at. */
  omitted?: string[];
}

export const kindOfDifference = ({ left, right }: Difference): 'added' | 'removed' | 'changed' =>
  !left ? 'added' : !right ? 'removed' : 'changed';

/** The entry as it would be if the subtree `from` were called `to`: its name, and its references into that subtree. */
export function translateEntry(schema: Schema, entry: Entry, from: string, to: string): Entry {
  if (from === to || sameDn(from, to, schema)) return entry;
  const follow = (value: Uint8Array): Uint8Array => {
    const dn = dnInValue(value);
    const rebased = rebaseDn(dn, from, to, schema);
    return rebased === dn ? value : toBytes(rebased);
  };
  const attributes = entry.attributes.map((each) =>
    schema.holdsDns(each.description) ? { ...each, values: each.values.map(follow) } : each,
  );
  const translated = { dn: rebaseDn(entry.dn, from, to, schema), attributes };
  if (!sameDn(entry.dn, from, schema)) return translated;
  return {
    ...project(schema, translated, [{ kind: 'rename', dn: from, newRdn: firstRdn(to).text, deleteOldRdn: true }]),
    dn: to,
  };
}

/** By each attribute's equality rule; byte for byte where it has none. */
export function attributeDifferences(
  schema: Schema,
  left: Entry | undefined,
  right: Entry | undefined,
): AttributeDifference[] {
  const names = [left, right].flatMap((entry) => entry?.attributes.map(({ description }) => description) ?? []);
  return distinctAttributes(schema, names).flatMap((description) => {
    const [leftValues, rightValues] = [left, right].map((entry) =>
      entry ? findValues(schema, entry, description) : [],
    ) as [Uint8Array[], Uint8Array[]];
    const [onlyLeft, onlyRight] = [withoutBytes(leftValues, rightValues), withoutBytes(rightValues, leftValues)];
    const difference = schema.isAssumed(description)
      ? { description, onlyLeft, onlyRight }
      : {
          description,
          onlyLeft: unmatchedValues(schema, description, onlyLeft, onlyRight),
          onlyRight: unmatchedValues(schema, description, onlyRight, onlyLeft),
        };
    return difference.onlyLeft.length + difference.onlyRight.length > 0 ? difference : [];
  });
}

function modificationsOf(schema: Schema, left: Entry, right: Entry): Modification[] {
  return attributeDifferences(schema, left, right).flatMap(({ description, onlyLeft, onlyRight }) => {
    const before = findValues(schema, left, description);
    // The value that names the entry stays, whatever the other side has.
    const naming = firstRdn(left.dn).avas.filter(
      ({ type }) => schema.attributeKey(type) === schema.attributeKey(description),
    );
    const removed = unmatchedValues(schema, description, onlyLeft, naming.map(avaBytes));
    return modificationsBetween(schema, description, before, [...withoutBytes(before, removed), ...onlyRight]);
  });
}

/** The changes that turn the left side into the right, in an order that a server accepts. */
export function changesFor(schema: Schema, differences: Difference[]): { change: Change; before?: Entry }[] {
  const ordered = (entries: Entry[]): Entry[] => inCreationOrder(schema, entries, (entry) => entry);
  const adds = ordered(differences.flatMap(({ left, right }) => (!left && right) || []));
  const deletes = ordered(differences.flatMap(({ left, right }) => (!right && left) || [])).reverse();
  return [
    ...adds.map((entry) => ({ change: { kind: 'add', ...entry } as const })),
    ...differences.flatMap(({ left, right }) => {
      const modifications = left && right ? modificationsOf(schema, left, right) : [];
      return left && modifications.length > 0
        ? { change: { kind: 'modify', dn: left.dn, modifications } as const, before: left }
        : [];
    }),
    ...deletes.map((before) => ({ change: { kind: 'delete', dn: before.dn } as const, before })),
  ];
}
