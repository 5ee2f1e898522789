import { z } from 'zod';
import { attributeDescription } from '../api/call.ts';
import { isAttributeDescription } from '../ldap/attribute-description.ts';
import { toBytes, toExactText } from '../ldap/bytes.ts';
import type { Modification } from '../ldap/change.ts';
import { avaBytes, escapeDnValue, firstRdn } from '../ldap/dn.ts';
import type { Entry } from '../ldap/entry.ts';
import { isPasswordAttribute } from '../ldap/passwords.ts';
import { inputError } from '../problem.ts';
import { findValues, hasValue, unmatchedValues } from '../schema/attribute-values.ts';
import type { Schema } from '../schema/schema.ts';
import { project, sameValues, withoutBytes } from './projection.ts';
import type { ValueEdit } from './value-edit.ts';

const BULK_OPERATIONS = ['add', 'remove', 'replace', 'find-replace'] as const;

export const bulkEdit = z.object({
  operation: z.enum(BULK_OPERATIONS),
  description: attributeDescription,
  /** May hold `{attribute}` placeholders. Empty with `remove`: every value. */
  value: z.string(),
  find: z.string(),
});

export type BulkEdit = z.infer<typeof bulkEdit>;

const PLACEHOLDER = /\{\{|\}\}|\{([^{}]*)\}/g;

export function checkBulkEdit(schema: Schema, { operation, value, find }: BulkEdit): void {
  if (value === '' && (operation === 'add' || operation === 'replace'))
    throw inputError('The value is empty.', 'Type one, or choose Remove.');
  if (find === '' && operation === 'find-replace') throw inputError('There is no text to find.');
  for (const [, name] of `${value} ${find}`.matchAll(PLACEHOLDER)) {
    if (name === undefined || name === 'dn') continue;
    const isKnown = isAttributeDescription(name) && (schema.definitions.length === 0 || schema.attributeType(name));
    if (!isKnown) throw inputError(`{${name}} is not an attribute.`, 'For a brace itself, write {{ or }}.');
    if (isPasswordAttribute(name)) throw inputError(`{${name}} is a password, and cannot be a placeholder.`);
  }
}

function fillIn(schema: Schema, entry: Entry, description: string, template: string): string {
  return template.replace(PLACEHOLDER, (whole, name?: string) => {
    if (name === undefined) return whole.slice(1);
    if (name === 'dn') return entry.dn;
    const [value, ...more] = findValues(schema, entry, name);
    if (!value || more.length > 0) throw inputError(value ? `It has several values of ${name}.` : `It has no ${name}.`);
    const text = toExactText(value);
    if (text === undefined) throw inputError(`Its ${name} is not text.`);
    // Text stays one value inside a DN.
    return schema.holdsDns(description) && !schema.holdsDns(name) ? escapeDnValue(text) : text;
  });
}

function editsOf(schema: Schema, entry: Entry, bulk: BulkEdit): ValueEdit[] {
  const { operation, description } = bulk;
  const current = findValues(schema, entry, description);
  const text = fillIn(schema, entry, description, bulk.value);
  const values = [toBytes(text)];
  if (operation === 'add')
    return hasValue(schema, entry, description, toBytes(text)) ? [] : [{ kind: 'add', description, values }];
  if (operation === 'replace') return sameValues(current, values) ? [] : [{ kind: 'replace', description, values }];
  if (operation === 'remove') {
    const matched =
      bulk.value === '' ? current : withoutBytes(current, unmatchedValues(schema, description, current, values));
    return matched.length > 0 ? [{ kind: 'remove', description, values: matched }] : [];
  }
  const find = fillIn(schema, entry, description, bulk.find);
  return current.flatMap((from): ValueEdit[] => {
    const old = toExactText(from);
    const to = old?.replaceAll(find, () => text);
    if (to === undefined || to === old) return [];
    return [
      to === ''
        ? { kind: 'remove', description, values: [from] }
        : { kind: 'change', description, from, to: toBytes(to) },
    ];
  });
}

/** What the bulk edit means for one entry. Throws, with the reason, where it cannot apply to it. */
export function bulkEditsFor(schema: Schema, entry: Entry, bulk: BulkEdit): ValueEdit[] {
  const edits = editsOf(schema, entry, bulk);
  const after = project(schema, entry, [
    { kind: 'modify', dn: entry.dn, modifications: edits.flatMap(asModifications) },
  ]);
  const losesName = firstRdn(entry.dn).avas.some(
    (ava) => hasValue(schema, entry, ava.type, avaBytes(ava)) && !hasValue(schema, after, ava.type, avaBytes(ava)),
  );
  if (losesName) throw inputError('The value names the entry. Use Rename to change it.');
  return edits;
}

function asModifications(edit: ValueEdit): Modification[] {
  const { description } = edit;
  if (edit.kind === 'revert') return [];
  if (edit.kind !== 'change')
    return [{ operation: edit.kind === 'remove' ? 'delete' : edit.kind, description, values: edit.values }];
  return [
    { operation: 'delete', description, values: [edit.from] },
    { operation: 'add', description, values: [edit.to] },
  ];
}
