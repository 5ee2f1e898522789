import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { isGroup } from '../../shared/groups/group-kinds.ts';
import { PRIMARY_GROUP_ATTRIBUTES } from '../../shared/groups/primary-group.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import { avaBytes, firstRdn, parentDn, parseDn } from '../../shared/ldap/dn.ts';
import { and, equals, type Filter } from '../../shared/ldap/filter.ts';
import { foldCase } from '../../shared/ldap/string-preparation.ts';
import { problemOf } from '../../shared/problem.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import { anyOf, groupFilter, type Lookup, type StagedEntry, stagedEntry } from './lookup.ts';

/** Logins come before names: an account often has a private group that is named after it. */
export const LOGINS = ['uid', 'sAMAccountName', 'userPrincipalName', 'mail'];
export const NAMES = ['cn', 'displayName'];
const ATTRIBUTES = ['objectClass', ...LOGINS, ...NAMES, ...PRIMARY_GROUP_ATTRIBUTES];
const MAX_SIMILAR = 12;

export const isDn = (line: string): boolean => line.includes('=') && !problemOf(() => parseDn(line));

/** A mail program copies an address as `Name <address>`. */
const soughtIn = (line: string): string => /<([^<>\s]+@[^<>\s]+)>[,;]?$/.exec(line)?.[1] ?? line;

export function inSchema({ connection: { schema } }: Lookup, attributes: string[]): string[] {
  return attributes.filter((name) => schema.definitions.length === 0 || schema.attributeType(name));
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Those of the entries that exist. Siblings are read together, by their RDNs. */
export async function findByDn(lookup: Lookup, dns: string[]): Promise<Map<string, StagedEntry>> {
  const { connection } = lookup;
  const wanted = dns.map((dn) => [dn, connection.staging.trace.resolve(dn)] as const);
  const siblings = new Map<string, Filter[]>();
  for (const [, { origin }] of wanted) {
    const parts = firstRdn(origin ?? '').avas.map((ava) => equals(ava.type, avaBytes(ava)));
    if (origin) addTo(siblings, parentDn(origin), and(...parts));
  }
  const entries = new Map<TracedEntry, StagedEntry>();
  for (const [base, filters] of siblings) {
    const found = await lookup.findAny('Reading entries', filters, ATTRIBUTES, { base, scope: 'one' });
    for (const entry of lookup.asStaged(found)) entries.set(entry.traced, entry);
  }
  return new Map(
    wanted.flatMap(([dn, traced]) => {
      const entry = traced.isNew && !traced.isDeleted ? stagedEntry(connection, traced) : entries.get(traced);
      return entry ? [[dn, entry] as const] : [];
    }),
  );
}

/** For each line, the entries that it can mean. */
export async function findByName(
  lookup: Lookup,
  lines: string[],
  wantsGroups: boolean,
): Promise<Map<string, StagedEntry[]>> {
  const { schema } = lookup.connection;
  const byDn = await findByDn(lookup, lines.filter(isDn));
  const meanings = new Map([...byDn].map(([line, entry]) => [line, [entry]]));
  for (const tier of [LOGINS, NAMES]) {
    const attributes = inSchema(lookup, tier);
    const open = attributes.length === 0 ? [] : lines.filter((line) => !isDn(line) && !meanings.has(line));
    const filters = open.map((line) => anyOf(attributes.map((name) => equals(name, soughtIn(line)))));
    const found = lookup.asStaged(await lookup.findAny('Looking up names', filters, ATTRIBUTES));
    const byValue = new Map<string, StagedEntry[]>();
    for (const entry of [...found, ...lookup.newEntries]) {
      if (wantsGroups && !isGroup(schema, entry.staged)) continue;
      const texts = attributes.flatMap((name) => findValues(schema, entry.staged, name)).map(toText);
      for (const key of new Set(texts.map(foldCase))) addTo(byValue, key, entry);
    }
    for (const line of open) {
      const entries = byValue.get(foldCase(soughtIn(line)));
      if (entries) meanings.set(line, entries);
    }
  }
  return meanings;
}

/** A few entries with a name that starts with the text. Only a suggestion, so a limit is no fault. */
export async function findSimilar(lookup: Lookup, text: string, wantsGroups: boolean): Promise<string[]> {
  const starts = anyOf(
    inSchema(lookup, ['cn', 'sn', 'uid', 'sAMAccountName']).map((attribute) => ({
      kind: 'substrings',
      attribute,
      initial: toBytes(text),
      any: [],
    })),
  );
  const { incomplete } = lookup;
  const found = await lookup.find(wantsGroups ? and(groupFilter(), starts) : starts, ['1.1'], {
    sizeLimit: MAX_SIMILAR,
  });
  lookup.incomplete = incomplete;
  return lookup.asStaged(found).map(({ dn }) => dn);
}
