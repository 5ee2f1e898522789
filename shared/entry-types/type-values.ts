import type { UniqueRule } from '../changes/step.ts';
import { MEMBER_ATTRIBUTES } from '../groups/group-kinds.ts';
import { toBytes } from '../ldap/bytes.ts';
import { childDn, escapeDnValue } from '../ldap/dn.ts';
import { formatFilter } from '../ldap/filter.ts';
import { isPasswordAttribute } from '../ldap/passwords.ts';
import type { Schema } from '../schema/schema.ts';
import { syntaxMismatch } from '../schema/syntaxes.ts';
import type { EntryType, TypeField, TypeRelation } from './entry-type.ts';
import { PLACEHOLDER, sameName } from './type-checks.ts';
import { typeFilter } from './type-filter.ts';

/** By the attribute of the field, as the type spells it. */
export type FieldValues = Map<string, string[]>;

export const fieldOf = ({ fields }: EntryType, attribute: string): TypeField | undefined =>
  fields.find((field) => sameName(field.attribute, attribute));

/** A password is never an ordinary field: it is staged in its own way. */
export const formFields = ({ fields }: EntryType): TypeField[] =>
  fields.filter(({ attribute }) => !isPasswordAttribute(attribute));

/** A relation on the attribute of a field has no input of its own: it offers values for that field. */
export const fieldFor = (type: EntryType, { holder, attribute }: TypeRelation): TypeField | undefined =>
  holder === 'this' ? fieldOf(type, attribute) : undefined;

/** The other end is a group that lists this entry. */
export const isMembership = ({ holder, attribute }: TypeRelation): boolean =>
  holder === 'other' && MEMBER_ATTRIBUTES.some((name) => sameName(name, attribute));

/** Defaults that repeat each other can grow without bounds. */
const MAX_DEFAULT_LENGTH = 10_000;

function expanded(template: string, valueFor: (name: string) => string | undefined): string {
  // A full name can do without its first name, but an address cannot.
  const needsAll = template.replace(PLACEHOLDER, '').trim() !== '';
  const isLacking = [...template.matchAll(PLACEHOLDER)].some(([, name = '']) => !valueFor(name));
  const text = template.replace(PLACEHOLDER, (_, name: string) => valueFor(name) ?? '').trim();
  return (needsAll && isLacking) || text.length > MAX_DEFAULT_LENGTH ? '' : text;
}

/** The given values, and the default of each field that `given` lacks. `numberFor` is asked once for a field. */
export function withDefaults(
  type: EntryType,
  given: FieldValues,
  numberFor: (field: TypeField) => number | undefined,
): FieldValues {
  const values = new Map(given);
  const fill = (field: TypeField | undefined): string | undefined => {
    if (!field) return undefined;
    if (!values.has(field.attribute)) {
      // Ends a circle of defaults.
      values.set(field.attribute, []);
      const text =
        typeof field.default === 'object'
          ? `${numberFor(field) ?? ''}`
          : expanded(field.default ?? '', (name) => fill(fieldOf(type, name)));
      if (text) values.set(field.attribute, [text]);
    }
    return values.get(field.attribute)?.[0];
  };
  for (const field of type.fields) fill(field);
  return values;
}

/** What is wrong with a field's values, as a sentence without its full stop. Its pattern is left to the main process. */
export function fieldFault(schema: Schema, field: TypeField, values: string[]): string | undefined {
  const { attribute, label } = field;
  if (values.length === 0) return field.isRequired ? `${label} is required` : undefined;
  if (values.length > 1 && !field.isMultiValued) return `${label} takes only one value`;
  if (isPasswordAttribute(attribute)) return undefined;
  if (new Set(values.map((text) => schema.valueKey(attribute, toBytes(text)))).size < values.length)
    return `${label} has a value twice`;
  const type = schema.attributeType(attribute);
  if (!type || type.isAssumed || type.nature === 'binary') return undefined;
  const expected = values.map((text) => syntaxMismatch(type.syntax, toBytes(text))).find(Boolean);
  return expected && `${label} must be ${expected}`;
}

/** Undefined until the naming field has a value. */
export function rdnFor(type: EntryType, values: FieldValues): string | undefined {
  const [name] = values.get(fieldOf(type, type.namingAttribute)?.attribute ?? '') ?? [];
  return name ? `${type.namingAttribute}=${escapeDnValue(name)}` : undefined;
}

export function dnFor(type: EntryType, values: FieldValues, parent: string): string | undefined {
  const rdn = rdnFor(type, values);
  return rdn && childDn(rdn, parent.trim());
}

export const uniqueRule = (type: EntryType, { attribute, isUniqueInTypeOnly }: TypeField): UniqueRule => ({
  attribute,
  among: isUniqueInTypeOnly ? formatFilter(typeFilter(type)) : undefined,
});

export const uniqueRules = (type: EntryType): UniqueRule[] =>
  type.fields.filter(({ isUnique }) => isUnique).map((field) => uniqueRule(type, field));
