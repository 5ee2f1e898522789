import { typeOf } from './attribute-description.ts';
import { toByteString } from './bytes.ts';
import type { Filter } from './filter.ts';

const PASSWORD_ATTRIBUTES = new Set(
  [
    'userPassword',
    '2.5.4.35',
    'authPassword',
    'unicodePwd',
    '1.2.840.113556.1.4.90',
    'unixUserPassword',
    'msSFU30Password',
    'clearTextPassword',
    'sambaNTPassword',
    'sambaLMPassword',
    'sambaPasswordHistory',
    'pwdHistory',
    'passwordHistory',
    'krbPrincipalKey',
    'ipaNTHash',
    'olcRootPW',
    'olcDbACLPasswd',
    'nsDS5ReplicaCredentials',
    'nsMultiplexorCredentials',
    'nsslapd-rootpw',
    'ms-Mcs-AdmPwd',
    'msLAPS-Password',
    'msFVE-RecoveryPassword',
  ].map((name) => name.toLowerCase()),
);

export const isPasswordAttribute = (description: string): boolean =>
  PASSWORD_ATTRIBUTES.has(typeOf(description).toLowerCase());

/** `ARGON2` for `{ARGON2}...` (RFC 2307 section 5.3). */
export const passwordScheme = (value: Uint8Array): string | undefined =>
  /^\{([\w.-]+)\}/.exec(toByteString(value.subarray(0, 40)))?.[1]?.toUpperCase();

const HASH_SCHEMES =
  /^(S?SHA\d*|S?MD5|CRYPT|ARGON2\w*|PBKDF2[\w-]*|[BS]CRYPT|APR1|BSDMD5|NS-MTA-MD5|GOST_YESCRYPT|SASL|K5KEY)$/;
const ALWAYS_HASHED = /^(authPassword|samba(NT|LM)Password|sambaPasswordHistory|ipaNTHash|krbPrincipalKey)$/i;

/** Anything that is not known to be a hash counts as clear text. */
export const isClearTextPassword = (description: string, value: Uint8Array): boolean =>
  isPasswordAttribute(description) &&
  !ALWAYS_HASHED.test(typeOf(description)) &&
  !HASH_SCHEMES.test(passwordScheme(value) ?? '');

/** OpenLDAP's settings for replication and proxies hold a password among other things. */
export const holdsCredentials = (description: string, value: Uint8Array): boolean =>
  /^olc/i.test(description) && /\bcredentials=/i.test(toByteString(value));

/** Whether it compares a password with a value. Asking only whether there is one gives nothing away. */
export function holdsPassword(filter: Filter): boolean {
  if ('filters' in filter) return filter.filters.some(holdsPassword);
  if (filter.kind === 'not') return holdsPassword(filter.filter);
  return filter.kind !== 'present' && isPasswordAttribute(filter.attribute ?? '');
}
