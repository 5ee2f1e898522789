import type { ServerSettings } from '../api/profiles.ts';
import type { ServerFamily } from '../ldap/root-dse.ts';

const HASH_METHODS = ['argon2', 'sha512-crypt', 'ssha512', 'ssha'] as const;
export const PASSWORD_METHODS = ['password-modify', 'unicode-pwd', ...HASH_METHODS] as const;
export type HashMethod = (typeof HASH_METHODS)[number];
export type PasswordMethod = (typeof PASSWORD_METHODS)[number];

export const METHOD_LABELS: Record<PasswordMethod, string> = {
  'password-modify': 'Password Modify (the server hashes it)',
  'unicode-pwd': 'unicodePwd (Active Directory)',
  argon2: 'Argon2',
  'sha512-crypt': 'SHA-512 crypt',
  ssha512: 'SSHA-512',
  ssha: 'SSHA',
};

export const isHashMethod = (method: PasswordMethod): method is HashMethod =>
  HASH_METHODS.some((each) => each === method);

export interface MethodOffer {
  method: PasswordMethod;
  warning?: string;
  /** Why it cannot be used on this connection. */
  obstacle?: string;
}

export interface PasswordServer {
  family: ServerFamily;
  hasPasswordModify: boolean;
  isEncrypted: boolean;
}

/** A local socket counts. An SSH tunnel does not: it may end before the server. */
export const isEncrypted = ({ url, startTls }: ServerSettings): boolean => startTls || /^(ldap[si]|https):/i.test(url);

const IF_UNKNOWN = 'With a scheme that the server does not know, the password will not work.';

function hashWarning(method: HashMethod, family: ServerFamily): string | undefined {
  if (method === 'ssha') return 'Nearly every server knows SSHA, but a stolen hash is quick to crack.';
  if (family === '389') return method === 'argon2' ? `389 DS 2.3 does not know Argon2. ${IF_UNKNOWN}` : undefined;
  if (family !== 'openldap') return `The server may not know this scheme. ${IF_UNKNOWN}`;
  if (method === 'sha512-crypt') return "This needs a system whose crypt() knows SHA-512, as Linux's does.";
  return `OpenLDAP knows this scheme only with the ${method === 'argon2' ? 'argon2' : 'pw-sha2'} module. ${IF_UNKNOWN}`;
}

/** The ways to set a password on a server, the best first. */
export function methodOffers({ family, hasPasswordModify, isEncrypted }: PasswordServer): MethodOffer[] {
  const needsTls = (server: string): string | undefined =>
    isEncrypted ? undefined : `${server} takes a password only over an encrypted connection. Use StartTLS or LDAPS.`;
  if (family === 'active-directory') return [{ method: 'unicode-pwd', obstacle: needsTls('Active Directory') }];
  const usual: HashMethod = family === '389' ? 'ssha512' : 'ssha';
  const hashes = [usual, ...HASH_METHODS.filter((each) => each !== usual)].map((method) => ({
    method,
    warning: hashWarning(method, family),
  }));
  if (!hasPasswordModify) return hashes;
  const method = 'password-modify';
  if (family === '389' && !isEncrypted) return [...hashes, { method, obstacle: needsTls('389 DS') }];
  const warning = isEncrypted ? undefined : 'The connection is not encrypted, so the password would travel in clear.';
  return [{ method, warning }, ...hashes];
}

/** In quotation marks, as UTF-16LE (MS-ADTS section 3.1.1.3.1.5.1). */
export const unicodePwd = (password: string): Uint8Array =>
  Uint8Array.from(`"${password}"`.split('').flatMap((unit) => [unit.charCodeAt(0) & 0xff, unit.charCodeAt(0) >> 8]));
