import { GROUP_KINDS, MEMBER_ATTRIBUTES, type MemberAttribute, memberKey } from '../groups/group-kinds.ts';
import { primaryGroupFilters } from '../groups/primary-group.ts';
import { toBytes } from '../ldap/bytes.ts';
import { valuesOf } from '../ldap/entry.ts';
import { and, equals, type Filter, formatFilter, grouped, not, present } from '../ldap/filter.ts';
import { knownOf, noneOf, type Plan, type ReadySearch, type SearchTarget } from './search-target.ts';

// No filter can say "has no other value" or "no account names it". So the directory is asked first,
// and the groups that only look empty are ruled out.

/** What stands in where a class demands a member. */
const PLACEHOLDERS = ['', 'cn=placeholder', 'cn=dummy', 'cn=nobody', 'cn=empty'];
const MAX_PADDED_GROUPS = 100;
const MAX_PRIMARY_GROUPS = 20;
const PRIMARY_KINDS = [
  { group: 'group', account: 'user', attribute: 'primaryGroupID' },
  { group: 'posixGroup', account: 'posixAccount', attribute: 'gidNumber' },
];

interface Narrowed {
  filter: Filter;
  isExact: boolean;
}

const isA = (className: string): Filter => equals('objectClass', className);

/** No value, or only placeholders. */
async function listsNobody({ schema, find }: SearchTarget, attribute: MemberAttribute): Promise<Narrowed> {
  const absent = not(present(attribute));
  // Active Directory takes only the names of entries that exist.
  if (attribute === 'memberUid' || schema.isActiveDirectory) return { filter: absent, isExact: true };
  const marks = PLACEHOLDERS.map((dn) => equals(attribute, dn));
  const { entries, isAll } = await find(grouped('or', marks), MAX_PADDED_GROUPS);
  const keyOf = (value: Uint8Array): string => memberKey(schema, attribute, value);
  const keys = PLACEHOLDERS.map((dn) => keyOf(toBytes(dn)));
  const lists = entries.map((entry) => valuesOf(entry, attribute));
  const members = lists.flatMap((values) => values.find((value) => !keys.includes(keyOf(value))) ?? []);
  const distinct = [...new Map(members.map((value) => [keyOf(value), equals(attribute, value)])).values()];
  const padded = grouped('and', [grouped('or', marks), ...noneOf(distinct)]);
  return { filter: entries.length > 0 ? grouped('or', [absent, padded]) : absent, isExact: isAll };
}

/** Asks for one account after another, each with a primary group that none before it had. */
async function withoutPrimaryGroups({ schema, find }: SearchTarget, candidates: Filter): Promise<Narrowed> {
  const used = new Map<string, Filter>();
  let isExact = true;
  for (const { group, account, attribute } of PRIMARY_KINDS) {
    if (!schema.find('objectClasses', group)) continue;
    const groups = await find(and(isA(group), candidates), 1);
    if (groups.isAll && groups.entries.length === 0) continue;
    const seen: Filter[] = [];
    for (;;) {
      const { entries, isAll } = await find(and(isA(account), present(attribute), ...noneOf(seen)), 1);
      const [entry] = entries;
      const [value] = entry ? valuesOf(entry, attribute) : [];
      if (!entry || !value || seen.length === MAX_PRIMARY_GROUPS) {
        isExact &&= isAll && !entry;
        break;
      }
      seen.push(equals(attribute, value));
      for (const { className, filter } of primaryGroupFilters(schema, entry))
        if (className === group) used.set(formatFilter(filter), filter);
    }
  }
  return { filter: grouped('and', [candidates, ...noneOf([...used.values()])]), isExact };
}

export function emptyGroupSearches(target: SearchTarget): ReadySearch[] {
  const kinds = GROUP_KINDS.filter(({ className }) => target.schema.find('objectClasses', className));
  const plan = async (): Promise<Plan> => {
    const lists: Narrowed[] = [];
    for (const attribute of MEMBER_ATTRIBUTES)
      if (knownOf(target, attribute).length > 0) lists.push(await listsNobody(target, attribute));
    const { filter, isExact } = await withoutPrimaryGroups(
      target,
      and(
        grouped(
          'or',
          kinds.map(({ className }) => isA(className)),
        ),
        ...lists.map((list) => list.filter),
        ...noneOf(knownOf(target, 'memberURL').map(present)),
      ),
    );
    const doubt = isExact ? undefined : "some may be an account's primary group";
    return { filter, caveat: lists.every((list) => list.isExact) ? doubt : 'not all placeholders could be checked' };
  };
  const note = "No member, or only one like cn=dummy; nobody's primary group";
  return kinds.length > 0 ? [{ name: 'Empty groups', note, columns: ['description'], restsOnEntries: true, plan }] : [];
}
