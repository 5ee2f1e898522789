import type { Field } from './definition.ts';
import { type NamePart, splitDn } from './dn.ts';
import { ModelError } from './errors.ts';
import type { Value } from './filter.ts';
import { attributeKey, type RawEntry, valuesOf } from './reader.ts';
import type { Modification } from './writer.ts';

export type Properties = Record<string, unknown>;

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function textOf(bytes: Buffer, { attribute }: Field, dn: string): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw new ModelError(`${attribute} of ${dn} is not UTF-8 text.`);
  }
}

/** The part of the entry's name that this field gives, and the stored value that it stands for. */
export function namePart(entry: RawEntry, field: Field): (NamePart & { stored: Buffer }) | undefined {
  const key = attributeKey(field.attribute);
  const part = splitDn(entry.dn).parts.find(({ attribute }) => attributeKey(attribute) === key);
  if (!part) return undefined;
  const values = valuesOf(entry, key);
  const stored =
    values.find((value) => `${value}` === part.value) ??
    values.find((value) => `${value}`.toLowerCase() === part.value.toLowerCase());
  return stored && { ...part, stored };
}

/** A field for one value, of an attribute that has several, shows the one that names the entry, or else the first. */
export function shownValues(entry: RawEntry, field: Field): Buffer[] {
  const values = valuesOf(entry, field.attribute);
  if (field.isMultiValued || values.length < 2) return values;
  const naming = namePart(entry, field);
  return naming ? [naming.stored] : values.slice(0, 1);
}

/** Sets the property from bytes, which it copies. */
export function setProperty(target: Properties, field: Field, bytes: Buffer[], dn: string): void {
  const values = bytes.map((value): Value => (field.isBytes ? Buffer.from(value) : textOf(value, field, dn)));
  if (field.isMultiValued) target[field.property] = values;
  else if (values.length > 0) target[field.property] = values[0];
  else if (field.isRequired) target[field.property] = field.isBytes ? Buffer.alloc(0) : '';
  else delete target[field.property];
}

const keyOf = (value: Buffer): string => value.toString('latin1');

/** The property as bytes, each value once. One empty value is no value. */
export function givenValues(source: Properties, { property, isMultiValued }: Field): Buffer[] {
  const given = source[property] ?? (isMultiValued ? [] : '');
  if (Array.isArray(given) !== !!isMultiValued)
    throw new ModelError(`${property} takes ${isMultiValued ? 'an array' : 'one value'}.`);
  const values = (Array.isArray(given) ? given : [given]).map((value: unknown) => {
    if (value instanceof Uint8Array) return Buffer.from(value);
    if (typeof value !== 'string') throw new ModelError(`${property} takes text or bytes.`);
    return Buffer.from(value);
  });
  const distinct = new Map(values.map((value) => [keyOf(value), value]));
  return [...distinct.values()].filter((value) => isMultiValued || value.length > 0);
}

export function without(values: Buffer[], others: Buffer[]): Buffer[] {
  const keys = new Set(others.map(keyOf));
  return values.filter((value) => !keys.has(keyOf(value)));
}

export interface Edit {
  field: Field;
  /** All that the field shows now. */
  values: Buffer[];
  added: Buffer[];
  removed: Buffer[];
}

export function editOf(field: Field, before: Buffer[], source: Properties): Edit {
  const values = givenValues(source, field);
  // An empty value that a server holds reads as '', and is not an edit.
  const shown = before.filter((value) => field.isMultiValued || value.length > 0);
  const added = without(values, shown);
  return { field, values, added, removed: without(added.length > 0 ? before : shown, values) };
}

export const isChange = ({ added, removed }: Edit): boolean => added.length + removed.length > 0;

export const valuesAfter = (entry: RawEntry, { field, added, removed }: Edit): Buffer[] =>
  without(valuesOf(entry, field.attribute), removed.concat(added)).concat(added);

/** `rest` is what a rename has left to do of the edit. */
export function modificationsOf(entry: RawEntry, edit: Edit, rest: Edit): Modification[] {
  const { attribute, isReplaced, isSecret } = edit.field;
  if (!isChange(rest)) return [];
  if (isReplaced || isSecret) return [{ operation: 'replace', attribute, values: valuesAfter(entry, edit), isSecret }];
  // A field for one value may be given a value that the attribute has besides.
  const both: Modification[] = [
    { operation: 'delete', attribute, values: rest.removed },
    { operation: 'add', attribute, values: without(rest.added, valuesOf(entry, attribute)) },
  ];
  return both.filter(({ values }) => values.length > 0);
}
