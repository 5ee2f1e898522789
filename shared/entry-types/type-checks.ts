import { parseDn } from '../ldap/dn.ts';
import { isPasswordAttribute } from '../ldap/passwords.ts';
import { inputError, problemOf } from '../problem.ts';
import { type EntryType, entryType } from './entry-type.ts';
import { typeFilter } from './type-filter.ts';

/** Type and attribute names ignore case. */
export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export const PLACEHOLDER = /\{([^{}]*)\}/g;

function faultOf(type: EntryType): string | undefined {
  const { base, listBase = '', namingAttribute, fields } = type;
  const unparsed = problemOf(() => [parseDn(base), parseDn(listBase), typeFilter(type)]);
  if (unparsed) return unparsed.message;
  const fieldFor = (name: string): unknown => fields.find(({ attribute }) => sameName(attribute, name));
  if (!fieldFor(namingAttribute)) return `The naming attribute ${namingAttribute} is not among the fields.`;
  for (const field of fields) {
    if (fieldFor(field.attribute) !== field) return `Two fields have the attribute ${field.attribute}.`;
    if (problemOf(() => new RegExp(field.pattern ?? '')))
      return `The pattern of ${field.label} is not a regular expression.`;
    if (field.default && isPasswordAttribute(field.attribute))
      return `${field.label} is a password, and cannot have a default: types are stored and shared as plain text.`;
    const sources = typeof field.default === 'string' ? [...field.default.matchAll(PLACEHOLDER)] : [];
    const odd = sources.find(([, name = '']) => [undefined, field].includes(fieldFor(name) as undefined));
    if (odd) return `The default of ${field.label} has ${odd[0]}, which is not another field's attribute.`;
  }
  return undefined;
}

/** A type from a file or an editor. Throws what is wrong with it. */
export function checkedType(data: unknown): EntryType {
  const parsed = entryType.safeParse(data);
  const name = entryType.pick({ name: true }).safeParse(data).data?.name ?? 'A type';
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const place = issue?.path.map((part) => (typeof part === 'number' ? part + 1 : String(part))).join(' > ');
    const cause = issue?.code === 'too_small' && issue.origin !== 'number' ? 'It is empty' : issue?.message;
    throw inputError(`${name} has a fault${place ? ` in “${place}”` : ''}. ${cause?.replace(/\.$/, '')}.`);
  }
  const fault = faultOf(parsed.data);
  if (fault) throw inputError(`${name}: ${fault}`);
  return parsed.data;
}
