import { descriptionKey, isAttributeDescription } from '../ldap/attribute-description.ts';
import { fromBase64 } from '../ldap/bytes.ts';
import { parseDn } from '../ldap/dn.ts';
import type { Attribute } from '../ldap/entry.ts';
import { problemOf } from '../problem.ts';
import { errorAtLine } from './record.ts';

// What the JSON, DSML and table readers all check.

export function checkedDn(text: string, line: number, parse: (text: string) => unknown = parseDn): string {
  const problem = problemOf(() => parse(text));
  if (problem) throw errorAtLine(line, problem.message.replace(/^T/, 't').replace(/\.$/, ''), text, problem.advice);
  return text;
}

export function checkedDescription(text: string, line: number): string {
  if (!isAttributeDescription(text)) throw errorAtLine(line, 'this is not an attribute name', text);
  return text;
}

export function checkedBase64(text: string, line: number): Uint8Array {
  const compact = text.replace(/\s/g, '');
  if (compact.length % 4 !== 0 || /[^A-Za-z0-9+/]/.test(compact.replace(/==?$/, '')))
    throw errorAtLine(line, 'a value is not base64');
  return fromBase64(compact);
}

/** One attribute for each description, and none without values. */
export function mergedAttributes(attributes: Attribute[]): Attribute[] {
  const merged = new Map<string, Attribute>();
  for (const { description, values } of attributes) {
    const earlier = merged.get(descriptionKey(description));
    if (earlier) earlier.values = earlier.values.concat(values);
    else if (values.length > 0) merged.set(descriptionKey(description), { description, values });
  }
  return [...merged.values()];
}
