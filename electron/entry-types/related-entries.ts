import type { RelatedEntry } from '../../shared/api/entry-types.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import { and, wildcardFilter } from '../../shared/ldap/filter.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import { compileFilter } from '../../shared/schema/filter-evaluation.ts';
import type { Connection } from '../connections/connection.ts';
import { anyOf, Lookup, type StagedEntry } from '../groups/lookup.ts';
import { findByDn, isDn } from '../groups/name-lookup.ts';
import type { Work } from '../pipeline/work.ts';

const MAX_FOUND = 20;
const NAMES = ['cn', 'sn', 'uid', 'sAMAccountName', 'mail'];

/** Where the entries of a type are. Without a base: the naming context of the look-up. */
export function searchBaseOf({ base, listBase = base }: EntryType): { base?: string } {
  return listBase ? { base: listBase } : {};
}

async function startingWith(lookup: Lookup, type: EntryType, text: string, key?: string): Promise<StagedEntry[]> {
  const { schema } = lookup.connection;
  const names = [...new Set([type.namingAttribute, ...NAMES.filter((name) => schema.attributeType(name))])];
  const starts = anyOf(names.map((name) => wildcardFilter(name, [toBytes(text), new Uint8Array()])));
  const attributes = ['cn', key ?? 'cn'];
  // Among many names with the same start, the limit must not hide the one that was typed in full.
  const whole = anyOf([...names, ...(key ? [key] : [])].map((name) => wildcardFilter(name, [toBytes(text)])));
  const found = [];
  for (const filter of text ? [whole, starts] : [starts])
    found.push(
      ...(await lookup.find(and(typeFilter(type), filter), attributes, {
        ...searchBaseOf(type),
        sizeLimit: MAX_FOUND,
      })),
    );
  if (lookup.incomplete?.resultCode !== ResultCode.sizeLimitExceeded)
    lookup.checkComplete('The search did not finish.');
  const matches = compileFilter(schema, and(typeFilter(type), anyOf([whole, starts])));
  return [...lookup.newEntries.filter(({ staged }) => matches(staged)).slice(0, MAX_FOUND), ...lookup.asStaged(found)];
}

/** A few entries of the type, staged ones too, with a name that starts with the text. A DN names any entry. */
export async function findRelated(
  connection: Connection,
  { type, text, key }: { type: EntryType; text: string; key?: string },
  work: Work,
): Promise<RelatedEntry[]> {
  const lookup = new Lookup(connection, work, isDn(text) ? text : type.base);
  const entries = isDn(text) ? (await findByDn(lookup, [text])).values() : await startingWith(lookup, type, text, key);
  const related = [...entries].flatMap(({ dn, staged }) => {
    const [name, keyValue] = ['cn', key].map(
      (each) => each && findValues(connection.schema, staged, each).map(toText)[0],
    );
    return key && !keyValue ? [] : { dn, name, key: keyValue };
  });
  return [...new Map(related.map((entry) => [entry.dn, entry])).values()];
}
