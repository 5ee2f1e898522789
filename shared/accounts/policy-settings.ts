import type { Entry } from '../ldap/entry.ts';
import { isTrue, type PasswordPolicy, textOf } from './account-state.ts';

export const openLdapPolicy = (entry: Entry): PasswordPolicy => ({
  locks: isTrue(entry, 'pwdLockout'),
  lockoutSeconds: Number(textOf(entry, 'pwdLockoutDuration') ?? 0),
  maxAgeSeconds: Number(textOf(entry, 'pwdMaxAge') ?? 0),
  forcesChange: isTrue(entry, 'pwdMustChange'),
});

/** A local policy has the server's built-in values where it sets none. */
export function ds389Policy(entry: Entry): PasswordPolicy {
  const isOn = (name: string, usual = 'off'): boolean => /^(on|1|true)$/i.test(textOf(entry, name) ?? usual);
  return {
    locks: isOn('passwordLockout'),
    lockoutSeconds: isOn('passwordUnlock', 'on') ? Number(textOf(entry, 'passwordLockoutDuration') ?? 3600) : 0,
    maxFailures: Number(textOf(entry, 'passwordMaxFailure') ?? 3),
    expires: isOn('passwordExp'),
    forcesChange: isOn('passwordMustChange'),
  };
}

/** Of a domain, or of a fine-grained policy. */
export function activeDirectoryPolicy(entry: Entry): PasswordPolicy {
  const length = textOf(entry, 'msDS-LockoutDuration') ?? textOf(entry, 'lockoutDuration');
  // A negative count of 100 ns. The lowest number of all means "until an administrator ends it".
  const seconds = Math.abs(Number(length)) / 1e7;
  return length === undefined ? {} : { locks: true, lockoutSeconds: seconds < 9e11 ? seconds : 0 };
}
