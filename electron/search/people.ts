import type { FoundPeople, FoundPerson } from '../../shared/api/desktop.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { entryKind } from '../../shared/ldap/entry-kind.ts';
import { and, equals, type Filter } from '../../shared/ldap/filter.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { anyOf, type Lookup, type StagedEntry } from '../groups/lookup.ts';

export const MAX_PEOPLE = 8;
const SECONDS = 10;
const CLASSES = ['person', 'inetOrgPerson', 'account', 'posixAccount'];
/** Those that servers usually index. One without an index would make the whole search a scan. */
const NAMES = ['cn', 'sn', 'uid', 'sAMAccountName', 'mail'];

function personOf({ dn, staged }: StagedEntry): FoundPerson {
  const name = textsOf(staged, 'displayName')[0] ?? textsOf(staged, 'cn')[0] ?? rdnLabel(firstRdn(staged.dn));
  return { dn, name, kind: entryKind(textsOf(staged, 'objectClass')) };
}

/** A few people with a name that starts with the text, or with a name for each of its words. */
export async function findPeople(lookup: Lookup, text: string): Promise<FoundPeople> {
  const { schema } = lookup.connection;
  const known = NAMES.filter((name) => schema.attributeType(name));
  const starts = (start: string): Filter =>
    anyOf(
      (known.length > 0 ? known : NAMES).map((attribute) => ({
        kind: 'substrings',
        attribute,
        initial: toBytes(start),
        any: [],
      })),
    );
  const words = text.split(/\s+/);
  const filter = and(
    anyOf(CLASSES.map((name) => equals('objectClass', name))),
    words.length > 1 ? anyOf([starts(text), and(...words.map(starts))]) : starts(text),
  );
  const limits = { sizeLimit: MAX_PEOPLE, timeLimit: SECONDS };
  const found = await lookup.find(filter, ['objectClass', 'displayName', 'cn'], limits);
  const hasMore = lookup.incomplete?.resultCode === ResultCode.sizeLimitExceeded;
  const rows = lookup.asStaged(found).map(personOf);
  rows.sort((a, b) => a.name.localeCompare(b.name));
  return { rows, hasMore, incomplete: hasMore ? undefined : lookup.incomplete };
}
