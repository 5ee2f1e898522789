import { type PasswordPolicy, textOf } from '../accounts/account-state.ts';
import { AGELESS_FLAGS, DISABLED_FLAG, NEVER_EXPIRES_FLAG } from '../accounts/active-directory.ts';
import { FOR_GOOD } from '../accounts/openldap.ts';
import { activeDirectoryPolicy, ds389Policy, openLdapPolicy } from '../accounts/policy-settings.ts';
import { toBytes } from '../ldap/bytes.ts';
import { and, EVERY_ENTRY, equals, type Filter, grouped, NAMED_RULES, not, present } from '../ldap/filter.ts';
import type { ServerFamily } from '../ldap/root-dse.ts';
import { writeMoment } from '../values/moments.ts';
import { knownOf, noneOf, type Plan, type ReadySearch, type SearchTarget } from './search-target.ts';

// The conditions of shared/accounts, as filters. A filter cannot ask which policy an entry is under,
// so it takes what any policy would, and says so where they differ.

const MAX_POLICIES = 50;
const UNKNOWN: PasswordPolicy = {};
const LOCK = 'pwdAccountLockedTime';

export const bounded = (attribute: string, comparison: '>=' | '<=', value = ''): Filter => ({
  kind: 'compare',
  attribute,
  comparison,
  value: toBytes(value),
});

const flagged = (bits: number): Filter => ({
  kind: 'extensible',
  attribute: 'userAccountControl',
  rule: NAMED_RULES.anyBit,
  dnAttributes: false,
  value: toBytes(`${bits}`),
});

/** Never empty. */
async function policiesOf({ family, root, find }: SearchTarget): Promise<PasswordPolicy[]> {
  const ofClass = (...names: string[]): ReturnType<typeof find> =>
    find(
      grouped(
        'and',
        names.map((name) => equals('objectClass', name)),
      ),
      MAX_POLICIES,
    );
  if (family === 'other') return [UNKNOWN];
  if (family === 'openldap') {
    const { entries, isAll } = await ofClass('pwdPolicy');
    const policies = entries.map((entry) => (textOf(entry, 'pwdAttribute') ? openLdapPolicy(entry) : UNKNOWN));
    return isAll && policies.length > 0 ? policies : [UNKNOWN];
  }
  const is389 = family === '389';
  const [general] = (await find(EVERY_ENTRY, 1, is389 ? 'cn=config' : root, 'base')).entries;
  const own = await (is389 ? ofClass('ldapSubEntry', 'passwordPolicy') : ofClass('msDS-PasswordSettings'));
  if (!general || !own.isAll) return [UNKNOWN];
  return [general, ...own.entries].map(is389 ? ds389Policy : activeDirectoryPolicy);
}

/** For a mark on an entry that counts only if its policy says so. */
async function ifEnforced(target: SearchTarget, part: 'locks' | 'forcesChange', filter: Filter): Promise<Plan> {
  const answers = (await policiesOf(target)).map((policy) => policy[part]);
  if (answers.every((answer) => answer === false))
    return { filter: not(EVERY_ENTRY), caveat: 'no password policy enforces this' };
  return { filter, caveat: answers.every(Boolean) ? undefined : 'if their password policy enforces it' };
}

/** `since` is the start of the oldest lockout that can still hold. Absent if one may have no end. */
type LockFilter = (lockout: { now: Date; since?: Date; failures: number }) => Filter;

function lockedSearch(target: SearchTarget, columns: string[], filterFor: LockFilter): ReadySearch {
  const plan = async (now: Date): Promise<Plan> => {
    const policies = await policiesOf(target);
    const locking = policies.filter(({ locks }) => locks !== false);
    if (locking.length === 0) return { filter: not(EVERY_ENTRY), caveat: 'no password policy locks accounts' };
    const longest = Math.max(...locking.map(({ lockoutSeconds }) => lockoutSeconds || Infinity));
    const since = longest < Infinity ? new Date(now.getTime() - longest * 1000) : undefined;
    const failures = Math.min(...locking.map(({ maxFailures }) => maxFailures ?? 1));
    const kinds = new Set(policies.map((each) => `${each.locks} ${each.lockoutSeconds} ${each.maxFailures}`));
    const doubt = policies.some(({ locks }) => locks === undefined)
      ? 'the password policy cannot be read'
      : kinds.size > 1 && 'the password policies differ';
    const title = `Locked accounts at ${now.toLocaleTimeString('en-GB', { timeStyle: 'short' })}`;
    return {
      filter: filterFor({ now, since, failures }),
      title,
      caveat: doubt ? `some may be free: ${doubt}` : undefined,
    };
  };
  return { name: 'Locked accounts', note: 'After too many wrong passwords', columns, plan };
}

const disabledSearch = (columns: string[], plan: ReadySearch['plan']): ReadySearch => ({
  name: 'Disabled accounts',
  note: 'Until an administrator enables them',
  columns,
  plan,
});

const mustChangeSearch = (columns: string[], plan: ReadySearch['plan']): ReadySearch => ({
  name: 'Passwords that must be changed',
  note: 'At the next sign-in',
  columns,
  plan,
});

const resetSearch = (target: SearchTarget, changed: string): ReadySearch =>
  mustChangeSearch([changed], () => ifEnforced(target, 'forcesChange', equals('pwdReset', 'TRUE')));

/** Each with the attribute that it rests on. */
const BY_FAMILY: [ServerFamily, (target: SearchTarget) => [string, ReadySearch][]][] = [
  [
    'active-directory',
    (target) => [
      [
        'lockoutTime',
        lockedSearch(target, ['lockoutTime', 'badPwdCount'], ({ since }) =>
          bounded('lockoutTime', '>=', (since && writeMoment('filetime', since)) ?? '1'),
        ),
      ],
      [
        'userAccountControl',
        disabledSearch(['description', 'whenChanged'], () => ({ filter: flagged(DISABLED_FLAG) })),
      ],
      [
        'pwdLastSet',
        mustChangeSearch(['whenCreated'], () => ({
          filter: and(equals('pwdLastSet', '0'), not(flagged(AGELESS_FLAGS))),
        })),
      ],
      [
        'userAccountControl',
        {
          name: 'Passwords set to never expire',
          note: "By the account's own flag, not by a policy",
          columns: ['pwdLastSet', 'description'],
          plan: () => ({ filter: flagged(NEVER_EXPIRES_FLAG) }),
        },
      ],
    ],
  ],
  [
    'openldap',
    (target) => [
      [
        LOCK,
        lockedSearch(target, [LOCK], ({ now, since }) =>
          and(
            since ? bounded(LOCK, '>=', writeMoment('time', since)) : not(equals(LOCK, FOR_GOOD)),
            bounded(LOCK, '<=', writeMoment('time', now)),
          ),
        ),
      ],
      [LOCK, disabledSearch(['mail', 'modifyTimestamp'], () => ifEnforced(target, 'locks', equals(LOCK, FOR_GOOD)))],
      ['pwdReset', resetSearch(target, 'pwdChangedTime')],
    ],
  ],
  [
    '389',
    (target) => [
      [
        'accountUnlockTime',
        lockedSearch(target, ['accountUnlockTime', 'passwordRetryCount'], ({ now, since, failures }) => {
          const endless = since ? [] : [bounded('accountUnlockTime', '<=', '19700101000001Z')];
          // The count is text to the server, which would put 10 before 3.
          const tooFew = Array.from({ length: Math.min(failures, 100) }, (_, count) => `${count}`);
          return and(
            grouped('or', [bounded('accountUnlockTime', '>=', writeMoment('time', now)), ...endless]),
            present('passwordRetryCount'),
            ...noneOf(tooFew.map((count) => equals('passwordRetryCount', count))),
          );
        }),
      ],
      [
        'nsAccountLock',
        disabledSearch(['mail', 'modifyTimestamp'], () => ({ filter: equals('nsAccountLock', 'true') })),
      ],
      ['pwdReset', resetSearch(target, 'modifyTimestamp')],
    ],
  ],
];

/** A file has no family: the attributes in it tell what kind of server wrote it. */
export function accountSearches(target: SearchTarget): ReadySearch[] {
  const offered = BY_FAMILY.filter(([family]) => family === target.family || target.isFile)
    .flatMap(([, searches]) => searches(target))
    .filter(([attribute]) => knownOf(target, attribute).length > 0);
  return [...new Map(offered.map(([, search]) => [search.name, search])).values()];
}
