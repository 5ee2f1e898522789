import type { Membership } from '../../shared/api/groups.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { writtenAttributes } from '../../shared/changes/secrets.ts';
import {
  groupKindsOf,
  MEMBER_ATTRIBUTES,
  type MemberAttribute,
  memberKey,
  uidsOf,
} from '../../shared/groups/group-kinds.ts';
import { primaryGroupFilters } from '../../shared/groups/primary-group.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { and, equals, type Filter, formatFilter } from '../../shared/ldap/filter.ts';
import { naturalKey } from '../../shared/ldap/natural-order.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { targetOf } from '../staging/edit-target.ts';
import { anyOf, groupFilter, type Lookup, stagedEntry, uniqueMemberFilter } from './lookup.ts';

type NamesMember = (value: Uint8Array) => boolean;

/** The answers last as long as the copy of the entry that the user sees, so staging an edit asks nothing again. */
const answers = new WeakMap<Entry, Map<string, Entry[]>>();

function namesAny(schema: Schema, attribute: MemberAttribute, names: string[]): NamesMember {
  const keys = new Set(names.map((name) => memberKey(schema, attribute, toBytes(name))));
  return (value) => keys.has(memberKey(schema, attribute, value));
}

/** Whether the group lists the member once its staged steps have run. Needs none of the group's other values. */
function listsAfterSteps(
  schema: Schema,
  group: TracedEntry,
  attribute: MemberAttribute,
  namesMember: NamesMember,
  listsNow: boolean,
): boolean {
  let lists = listsNow;
  for (const { change } of group.steps) {
    if (change.kind === 'add') lists = findValues(schema, change, attribute).some(namesMember);
    for (const { operation, description, values } of change.kind === 'modify' ? change.modifications : []) {
      if (schema.attributeKey(description) !== schema.attributeKey(attribute)) continue;
      if (values.some(namesMember)) lists = operation !== 'delete';
      else if (operation === 'replace' || values.length === 0) lists = false;
    }
  }
  return lists;
}

/** The groups that the entry is in, or that the staged changes put it in. It asks the groups, so memberOf is not needed. */
export async function directGroups(lookup: Lookup, traced: TracedEntry, onServer?: Entry): Promise<Membership[]> {
  const { connection } = lookup;
  const { schema, directory } = connection;
  const { trace } = connection.staging;
  const { dn, staged } = stagedEntry(connection, traced, onServer);
  const known = (onServer && answers.get(onServer)) ?? new Map<string, Entry[]>();
  if (onServer) answers.set(onServer, known);

  const find = async (filter: Filter, more: string[] = []): Promise<Entry[]> => {
    const found = known.get(formatFilter(filter)) ?? (await lookup.find(filter, ['objectClass', ...more]));
    if (!lookup.incomplete) known.set(formatFilter(filter), found);
    return found;
  };
  const listing = async (attribute: MemberAttribute, entry: Entry): Promise<Entry[]> => {
    const names = attribute === 'memberUid' ? uidsOf(schema, entry) : [dn];
    if (names.length === 0 || (schema.definitions.length > 0 && !schema.attributeType(attribute))) return [];
    if (attribute !== 'uniqueMember')
      return find(and(groupFilter(attribute), anyOf(names.map((name) => equals(attribute, name)))));
    const found = await find(and(groupFilter(attribute), uniqueMemberFilter(directory, dn)), [attribute]);
    return found.filter((group) => findValues(schema, group, attribute).some(namesAny(schema, attribute, names)));
  };

  const rows: Membership[] = [];
  const byEntry = (groups: Entry[]): Map<TracedEntry, Entry> =>
    new Map(groups.map((group) => [trace.fromServer(group.dn), group]));
  const note = (group: string, className: string, isPrimary: boolean, was: boolean, is: boolean): void => {
    if (was || is) rows.push({ dn: group, className, isPrimary, state: was ? (is ? 'kept' : 'removed') : 'added' });
  };

  for (const attribute of MEMBER_ATTRIBUTES) {
    const before = byEntry(onServer ? await listing(attribute, onServer) : []);
    const after = byEntry(await listing(attribute, staged));
    const namesMember = namesAny(
      schema,
      attribute,
      attribute === 'memberUid' ? uidsOf(schema, staged) : [dn, staged.dn],
    );
    const joined = trace.steps
      .filter(({ step }) =>
        writtenAttributes(step).some(
          (each) =>
            schema.attributeKey(each.description) === schema.attributeKey(attribute) && each.values.some(namesMember),
        ),
      )
      .map(({ entry }) => entry);
    for (const group of new Set([...before.keys(), ...after.keys(), ...joined])) {
      const found = before.get(group) ?? after.get(group) ?? (await targetOf(connection, group)).onServer;
      const holder = stagedEntry(connection, group, found);
      const kind = groupKindsOf(schema, holder.staged).find((each) => each.attribute === attribute);
      const is = !group.isDeleted && listsAfterSteps(schema, group, attribute, namesMember, after.has(group));
      if (kind) note(holder.dn, kind.className, false, before.has(group), is);
    }
  }

  const primaries = async (entry?: Entry): Promise<Map<string, string>> => {
    const classes = new Map<string, string>();
    for (const { className, filter } of entry ? primaryGroupFilters(schema, entry) : [])
      for (const group of await find(filter)) classes.set(group.dn, className);
    return classes;
  };
  const [before, after] = [await primaries(onServer), await primaries(staged)];
  for (const [group, className] of new Map([...before, ...after]))
    note(group, className, true, before.has(group), after.has(group) && !trace.fromServer(group).isDeleted);

  return rows.sort(
    (a, b) => Number(b.isPrimary) - Number(a.isPrimary) || (naturalKey(a.dn) < naturalKey(b.dn) ? -1 : 1),
  );
}
