import type { EntryType, TypeRelation } from '../../shared/entry-types/entry-type.ts';
import { sameName } from '../../shared/entry-types/type-checks.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { isMembership, withDefaults } from '../../shared/entry-types/type-values.ts';
import { membershipColumn } from '../../shared/formats/table-mapping.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import { dnKey } from '../../shared/ldap/dn-comparison.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { and, equals } from '../../shared/ldap/filter.ts';
import { foldCase } from '../../shared/ldap/string-preparation.ts';
import { findAttribute, findValues, underOneName } from '../../shared/schema/attribute-values.ts';
import { compileFilter } from '../../shared/schema/filter-evaluation.ts';
import type { Connection } from '../connections/connection.ts';
import { anyOf, Lookup } from '../groups/lookup.ts';
import { addTo, inSchema, isDn, LOGINS, NAMES } from '../groups/name-lookup.ts';
import type { Work } from '../pipeline/work.ts';
import type { Stage } from '../staging/staging.ts';
import { searchBaseOf } from './related-entries.ts';
import { type Fault, type Row, valuesIn } from './table-row.ts';
import { withMemberships } from './typed-entry.ts';

type Meaning = { value: string } | { fault: string };

/**
 * What each text of a relation's column stands for: the DN or key of an entry of the other type,
 * which may be on the server, staged, or among `inFile`. A key comes before a login, and that before a name.
 */
async function findMeanings(
  connection: Connection,
  { label, holder, key: anyKey, type: name }: TypeRelation,
  types: EntryType[],
  texts: string[],
  inFile: () => Entry[],
  work: Work,
): Promise<(text: string) => Meaning> {
  const { schema } = connection;
  const key = holder === 'this' ? anyKey : undefined;
  const other = types.find((type) => sameName(type.name, name));
  const tiers: Map<string, Entry[]>[] = [];
  const sought = [...new Set(texts)].filter((text) => !isDn(text));
  if (other && sought.length > 0) {
    const lookup = new Lookup(connection, work, other.base);
    const names = [key ? [key] : [], LOGINS, [other.namingAttribute, ...NAMES]].map((tier) => inSchema(lookup, tier));
    const all = [...new Set(names.flat())];
    const ofType = typeFilter(other);
    const filters = sought.map((text) => and(ofType, anyOf(all.map((each) => equals(each, text)))));
    const found = lookup.asStaged(await lookup.findAny(`Looking up ${label}`, filters, all, searchBaseOf(other)));
    lookup.checkComplete(`Not all names under ${label} could be looked up.`);
    const unwritten = [...lookup.newEntries.map(({ staged }) => staged), ...inFile()];
    const candidates = [...unwritten.filter(compileFilter(schema, ofType)), ...found.map(({ staged }) => staged)];
    const entries = new Map(candidates.map((entry) => [dnKey(entry.dn, schema), entry]));
    for (const attributes of names) {
      const byValue = new Map<string, Entry[]>();
      for (const entry of entries.values()) {
        const values = attributes.flatMap((each) => findValues(schema, entry, each));
        for (const value of new Set(values.map((each) => foldCase(toText(each))))) addTo(byValue, value, entry);
      }
      tiers.push(byValue);
    }
  }
  return (text) => {
    // A key need not be in the directory: a group's number may be in /etc/group.
    if (isDn(text) || tiers[0]?.has(foldCase(text))) return { value: text };
    const [entry, second] = tiers.map((tier) => tier.get(foldCase(text))).find(Boolean) ?? [];
    if (entry && second) return { fault: `${label} “${text}” could be ${entry.dn} or ${second.dn}` };
    if (key) return { value: (entry && findValues(schema, entry, key).map(toText)[0]) ?? text };
    return entry ? { value: entry.dn } : { fault: `${label} “${text}” names no ${name}` };
  };
}

/** Turns the names in the rows' relations into DNs or keys. */
export async function resolveRelations(
  connection: Connection,
  rows: Row[],
  { type, types }: { type: EntryType; types: EntryType[] },
  work: Work,
): Promise<Fault[]> {
  const { schema } = connection;
  const inFile = (): Entry[] =>
    rows.flatMap(({ dn, attributes }) => {
      const values = withDefaults(type, valuesIn(connection, type, attributes), () => undefined);
      const defaults = [...values].map(([description, texts]) => ({ description, values: texts.map(toBytes) }));
      return dn ? { dn, attributes: underOneName(schema, [...attributes, ...defaults]) } : [];
    });
  const faults: Fault[] = [];
  for (const relation of type.relations) {
    const { label, holder, attribute, isSingle } = relation;
    const groupsOf = ({ groups }: Row): Row['groups'] =>
      groups.filter(({ column }) => column === membershipColumn(relation));
    const textsOf = (row: Row): string[] =>
      holder === 'this' ? findValues(schema, row, attribute).map(toText) : groupsOf(row).map(({ text }) => text);
    const meaningOf = await findMeanings(connection, relation, types, rows.flatMap(textsOf), inFile, work);
    for (const row of rows) {
      const resolved = (text: string): string => {
        const meaning = meaningOf(text);
        if ('value' in meaning) return meaning.value;
        faults.push({ line: row.line, text: meaning.fault });
        return text;
      };
      if (isSingle && textsOf(row).length > 1) faults.push({ line: row.line, text: `${label} takes only one entry` });
      const held = holder === 'this' && findAttribute(schema, row, attribute);
      if (held) held.values = [...new Set(textsOf(row).map(resolved))].map(toBytes);
      else for (const group of groupsOf(row)) group.text = resolved(group.text);
    }
  }
  return faults;
}

/** One for each group that the rows name. */
export function membershipStages(connection: Connection, rows: Row[], { relations }: EntryType, work: Work): Stage[] {
  return relations.filter(isMembership).flatMap((relation) => {
    const members = new Map<string, string[]>();
    for (const { dn = '', groups } of rows)
      for (const { column, text } of groups) if (column === membershipColumn(relation)) addTo(members, text, dn);
    return [...members].map(
      ([group, dns]) =>
        () =>
          withMemberships(connection, relation.label, [group], dns, work),
    );
  });
}
