import type { ServerSettings } from '../../shared/api/profiles.ts';

export const ENCRYPTIONS = { starttls: 'StartTLS', ldaps: 'LDAPS', none: 'No encryption' };
export type Encryption = keyof typeof ENCRYPTIONS;

export const encryptionOf = ({ url, startTls }: ServerSettings): Encryption =>
  url.startsWith('ldaps:') ? 'ldaps' : startTls ? 'starttls' : 'none';
