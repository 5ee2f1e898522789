import { typeOf } from './attribute-description.ts';
import { toByteString } from './bytes.ts';

const PASSWORD_ATTRIBUTES = new Set(
  [
    'userPassword',
    '2.5.4.35',
    'authPassword',
    'unicodePwd',
    'clearTextPassword',
    'sambaNTPassword',
    'sambaLMPassword',
    'pwdHistory',
    'passwordHistory',
    'krbPrincipalKey',
    'ipaNTHash',
    'olcRootPW',
    'nsslapd-rootpw',
    'ms-Mcs-AdmPwd',
    'msLAPS-Password',
  ].map((name) => name.toLowerCase()),
);

export const isPasswordAttribute = (description: string): boolean =>
  PASSWORD_ATTRIBUTES.has(typeOf(description).toLowerCase());

/** `ARGON2` for `{ARGON2}...` (RFC 2307 section 5.3). */
export const passwordScheme = (value: Uint8Array): string | undefined =>
  /^\{([\w.-]+)\}/.exec(toByteString(value.subarray(0, 40)))?.[1]?.toUpperCase();
