import type { ValueEdit } from '../changes/value-edit.ts';
import { toBytes } from '../ldap/bytes.ts';
import type { Modification } from '../ldap/change.ts';
import { isDeletedObject } from '../ldap/deleted-objects.ts';
import { type Entry, textsOf, valuesOf } from '../ldap/entry.ts';
import { entryKind } from '../ldap/entry-kind.ts';
import { parseGeneralizedTime } from '../ldap/generalized-time.ts';
import { readMoment } from '../values/moments.ts';

export const ACCOUNT_ACTIONS = ['unlock', 'enable', 'disable'] as const;
export type AccountAction = (typeof ACCOUNT_ACTIONS)[number];

/** Something that keeps an account from signing in as usual. Times are in milliseconds since 1970. */
export interface Condition {
  kind: 'disabled' | 'locked' | 'expired' | 'password-expired' | 'must-change';
  since?: number;
  until?: number;
  /** Where it holds, or what lkup had to assume. */
  note?: string;
}

export interface AccountState {
  conditions: Condition[];
  /** Only if still to come. */
  expires?: number;
  passwordExpires?: number;
}

/** What the server's password policy says for one account. A missing part is not known. */
export interface PasswordPolicy {
  locks?: boolean;
  /** 0: until an administrator ends it. */
  lockoutSeconds?: number;
  maxFailures?: number;
  expires?: boolean;
  maxAgeSeconds?: number;
  /** Whether a user must change a password that an administrator has set. */
  forcesChange?: boolean;
}

export interface Account {
  entry: Entry;
  policy: PasswordPolicy;
  now: number;
}

/** Who decides whether a new password must be changed at the next sign-in. */
type ForcedChange = { kind: 'choice' } | { kind: 'fixed'; reason: string };

/** One kind of server's way with accounts. */
export interface AccountRules {
  /** Most are operational or constructed, and come only when named. */
  attributes: string[];
  /** Without these, the state is not known. */
  vital: string[];
  state(account: Account): AccountState;
  /** For an account whose state calls for the action. A text says why the server cannot do it. */
  edits(action: AccountAction, account: Account): ValueEdit[] | string;
  forcedChange(account: Account, isPasswordModify: boolean): ForcedChange;
  /** Sent with the new password, where `forcedChange` gives a choice. */
  forcing(mustChange: boolean): Modification[];
  /** Sent with the new password of a locked account. Absent where a new password unlocks it anyway. */
  unlocking?: Modification[];
  /** A new password also enables a disabled account. */
  passwordEnables?: boolean;
  /** Whether a staged write has its effect only once the new password is set. */
  followsPassword(modification: Modification): boolean;
}

export function isAccount(entry: Entry): boolean {
  if (isDeletedObject(entry.dn)) return false;
  const classes = textsOf(entry, 'objectClass').map((name) => name.toLowerCase());
  const isPerson = entryKind(classes) === 'person' && !classes.includes('contact');
  return isPerson || classes.some((name) => /^(user|nsaccount|shadowaccount|simplesecurityobject)$/.test(name));
}

export const hasCondition = ({ conditions }: AccountState, kind: Condition['kind']): boolean =>
  conditions.some((each) => each.kind === kind);

export const textOf = (entry: Entry, name: string): string | undefined => textsOf(entry, name)[0];

export const timeOf = (entry: Entry, name: string): number | undefined =>
  parseGeneralizedTime(textOf(entry, name) ?? '')?.getTime();

export const isTrue = (entry: Entry, name: string): boolean => /^true$/i.test(textOf(entry, name) ?? '');

export const replacing = (description: string, text: string): Modification => ({
  operation: 'replace',
  description,
  values: [toBytes(text)],
});

/** Makes `text` the one value. */
export function setting(entry: Entry, description: string, text: string): ValueEdit {
  const [from] = valuesOf(entry, description);
  const to = toBytes(text);
  return from ? { kind: 'change', description, from, to } : { kind: 'add', description, values: [to] };
}

export const clearing = (entry: Entry, description: string): ValueEdit => ({
  kind: 'remove',
  description,
  values: valuesOf(entry, description),
});

interface Findings {
  conditions: (Condition | false | undefined)[];
  expires?: number;
  passwordExpires?: number;
  /** For an expired password. */
  passwordNote?: string;
}

/** Sorts the times into past and future, and adds the expiry of RFC 2307, which any server can hold. */
export function stateFrom({ entry, now }: Account, findings: Findings): AccountState {
  const { expires, passwordExpires, passwordNote } = findings;
  const days = textOf(entry, 'shadowExpire') ?? '0';
  const shadowExpires = Number(days) > 0 && Number(days) < 99_999 ? readMoment('day', days)?.getTime() : undefined;
  const isPast = (time: number | undefined): boolean => time !== undefined && time <= now;
  const soonest = (...times: (number | undefined)[]): number | undefined =>
    times.filter((time): time is number => time !== undefined && time > now).sort((a, b) => a - b)[0];
  const conditions: Findings['conditions'] = [
    ...findings.conditions,
    isPast(expires)
      ? { kind: 'expired', since: expires }
      : isPast(shadowExpires) && { kind: 'expired', since: shadowExpires, note: 'for Unix logins, by shadowExpire' },
    isPast(passwordExpires) && { kind: 'password-expired', since: passwordExpires, note: passwordNote },
  ];
  return {
    conditions: conditions.filter((each) => !!each),
    expires: isPast(expires) ? undefined : soonest(expires, shadowExpires),
    passwordExpires: soonest(passwordExpires),
  };
}

/** For a condition that the entry shows, but that counts only if the policy says so. */
export const unlessKnown = (part: unknown): string | undefined =>
  part === undefined ? 'if its password policy, which lkup cannot read, enforces that' : undefined;
