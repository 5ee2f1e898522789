import type { Step } from '../changes/step.ts';
import { toText } from '../ldap/bytes.ts';
import type { Modification } from '../ldap/change.ts';
import { textsOf } from '../ldap/entry.ts';
import { isPasswordAttribute, passwordScheme } from '../ldap/passwords.ts';
import { DISABLED_FLAG, NO_PASSWORD_FLAG } from './active-directory.ts';
import { FOR_GOOD } from './openldap.ts';
import { setsUnicodePwd } from './password-step.ts';

const DISABLING = ['disable the account', 'enable the account'] as const;
const LOCKING = ['lock the account', 'unlock the account'] as const;
const FORCING = ['must be changed at the next sign-in', 'need not be changed at the next sign-in'] as const;

/** By attribute: the values that put an account in a state, and the words for going into it and out of it. */
const STATES: [name: string, holds: (text: string) => boolean, words: readonly [string, string]][] = [
  ['userAccountControl', (text) => !!(Number(text) & DISABLED_FLAG), DISABLING],
  ['nsAccountLock', (text) => /^true$/i.test(text), DISABLING],
  ['pwdAccountLockedTime', (text) => text === FOR_GOOD, DISABLING],
  ['pwdAccountLockedTime', (text) => text !== FOR_GOOD, LOCKING],
  ['lockoutTime', (text) => text !== '0', LOCKING],
  ['accountUnlockTime', () => true, LOCKING],
];

const modificationsOf = ({ change }: Step): Modification[] => (change.kind === 'modify' ? change.modifications : []);

function writtenTexts(step: Step, name: string): string[] | undefined {
  const own = modificationsOf(step).filter(({ description }) => description.toLowerCase() === name.toLowerCase());
  return own.length > 0
    ? own.flatMap(({ operation, values }) => (operation === 'delete' ? [] : values.map(toText)))
    : undefined;
}

/** What a step's values mean for an account. */
export function stateNotes(step: Step): string[] {
  const notes = STATES.flatMap(([name, holds, [entering, leaving]]) => {
    const is = writtenTexts(step, name)?.some(holds);
    const seen = textsOf({ attributes: step.seen }, name);
    // Every account of a domain has flags. Where the old ones are not known, the state is always named.
    const was = name === 'userAccountControl' && seen.length === 0 ? !is : seen.some(holds);
    if (is === undefined || is === was) return [];
    return is ? entering : leaving;
  });
  const flags = Number(writtenTexts(step, 'userAccountControl')?.[0]);
  if (notes.includes(DISABLING[1]) && flags & NO_PASSWORD_FLAG) notes.push('its flags allow an empty password');
  // OpenLDAP's one attribute can go from locked to disabled, which is no unlocking.
  return notes.slice(0, notes.includes(DISABLING[0]) ? 1 : undefined);
}

/** All that a password step does, without a value. */
export function passwordNotes(step: Step): string[] {
  const writes = modificationsOf(step).filter(({ description }) => isPasswordAttribute(description));
  const [value] = writes.at(-1)?.values ?? [];
  const manner = setsUnicodePwd(step)
    ? ' (unicodePwd)'
    : step.change.kind === 'modify' && step.change.isPasswordModify
      ? ' (Password Modify: the server hashes it)'
      : value
        ? ` (hashed with ${passwordScheme(value)})`
        : ' (the value is not stored)';
  const [reset] = writtenTexts(step, 'pwdReset') ?? writtenTexts(step, 'pwdLastSet') ?? [];
  return [
    `set a new password${manner}`,
    writes.length > 1 && 'give the old password with it',
    reset !== undefined && `it ${FORCING[reset === 'FALSE' ? 1 : 0]}`,
    !!writtenTexts(step, 'lockoutTime') && LOCKING[1],
    setsUnicodePwd(step) && 'undo cannot bring back the old password',
  ].filter((note) => typeof note === 'string');
}
