import { toBytes, toText } from '../ldap/bytes.ts';
import type { Attribute, Entry } from '../ldap/entry.ts';
import { readMoment } from '../values/moments.ts';
import { type AccountRules, replacing, stateFrom, textOf } from './account-state.ts';

const COMPUTED = 'msDS-User-Account-Control-Computed';
const PASSWORD_EXPIRY = 'msDS-UserPasswordExpiryTimeComputed';

export const DISABLED_FLAG = 0x2;
const LOCKED_FLAG = 0x10;
export const NO_PASSWORD_FLAG = 0x20;
export const NEVER_EXPIRES_FLAG = 0x1_0000;
/** Trust and computer accounts, "password never expires" and "smart card required". */
export const AGELESS_FLAGS = 0x800 | 0x1000 | 0x2000 | NEVER_EXPIRES_FLAG | 0x4_0000;

const flagsOf = (entry: Entry, name = 'userAccountControl'): number => Number(textOf(entry, name) ?? 0);

/** For an account that is added without a password, which Windows takes only if it is disabled. */
export const asDisabled = (attributes: Attribute[]): Attribute[] =>
  attributes.map(({ description, values }) => ({
    description,
    values: /^userAccountControl$/i.test(description)
      ? values.map((value) => toBytes(`${Number(toText(value)) | DISABLED_FLAG}`))
      : values,
  }));

/** Zero, and times beyond any calendar, stand for "never". */
function fileTimeOf(entry: Entry, name: string): number | undefined {
  const text = textOf(entry, name) ?? '0';
  return text === '0' ? undefined : readMoment('filetime', text)?.getTime();
}

export const activeDirectoryRules: AccountRules = {
  attributes: [
    ...['userAccountControl', 'lockoutTime', 'accountExpires', 'pwdLastSet', 'shadowExpire'],
    ...[COMPUTED, PASSWORD_EXPIRY, 'msDS-ResultantPSO'],
  ],
  vital: ['userAccountControl', COMPUTED, 'accountExpires', 'pwdLastSet'],

  state(account) {
    const { entry, policy } = account;
    // lockoutTime stays after a lockout has run out. Only the computed flag tells.
    const since = flagsOf(entry, COMPUTED) & LOCKED_FLAG ? fileTimeOf(entry, 'lockoutTime') : undefined;
    const until = since && policy.lockoutSeconds ? since + policy.lockoutSeconds * 1000 : undefined;
    return stateFrom(account, {
      conditions: [
        !!(flagsOf(entry) & DISABLED_FLAG) && { kind: 'disabled' },
        since !== undefined && { kind: 'locked', since, until },
        textOf(entry, 'pwdLastSet') === '0' && !(flagsOf(entry) & AGELESS_FLAGS) && { kind: 'must-change' },
      ],
      expires: fileTimeOf(entry, 'accountExpires'),
      passwordExpires: fileTimeOf(entry, PASSWORD_EXPIRY),
    });
  },

  edits(action, { entry }) {
    if (action === 'unlock') return [{ kind: 'replace', description: 'lockoutTime', values: [toBytes('0')] }];
    if (textOf(entry, 'userAccountControl') === undefined) return 'Its userAccountControl cannot be read.';
    const flags = action === 'disable' ? flagsOf(entry) | DISABLED_FLAG : flagsOf(entry) & ~DISABLED_FLAG;
    return [{ kind: 'replace', description: 'userAccountControl', values: [toBytes(`${flags}`)] }];
  },

  forcedChange: ({ entry }) =>
    flagsOf(entry) & AGELESS_FLAGS
      ? { kind: 'fixed', reason: 'The password of this account never expires, so a change cannot be demanded.' }
      : { kind: 'choice' },
  forcing: (mustChange) => (mustChange ? [replacing('pwdLastSet', '0')] : []),
  unlocking: [replacing('lockoutTime', '0')],
  // Windows does not enable an account that has no password yet.
  followsPassword: ({ description }) => /^userAccountControl$/i.test(description),
};
