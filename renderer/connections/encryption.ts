import type { ServerSettings } from '../../shared/api/profiles.ts';

export const LDAP_ENCRYPTIONS = { starttls: 'StartTLS', ldaps: 'LDAPS', none: 'No encryption', ldapi: 'Local socket' };
export const ENCRYPTIONS = { ...LDAP_ENCRYPTIONS, https: 'DSML over HTTPS', http: 'DSML, no encryption' };
export type LdapEncryption = keyof typeof LDAP_ENCRYPTIONS;
export type Encryption = keyof typeof ENCRYPTIONS;

export const encryptionOf = ({ url, startTls }: ServerSettings): Encryption =>
  (['ldaps', 'ldapi', 'https', 'http'] as const).find((scheme) => url.startsWith(`${scheme}:`)) ??
  (startTls ? 'starttls' : 'none');

export const isTls = (encryption: Encryption): boolean => ['ldaps', 'starttls', 'https'].includes(encryption);
