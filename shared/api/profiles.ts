import { z } from 'zod';
import { isGatewayUrl } from '../ldap/url.ts';
import type { Problem } from '../problem.ts';
import { attributeDescription, call, dn, id } from './call.ts';

export const SASL_MECHANISMS = ['EXTERNAL', 'PLAIN', 'SCRAM-SHA-256', 'DIGEST-MD5', 'GSSAPI'] as const;
const TUNNEL_METHODS = ['agent', 'key', 'password'] as const;

const url = z.string().max(2048);
const word = z.string().max(1024);
const milliseconds = z.int().min(1).max(86_400_000);
/** Stands for a file on this computer. The main process makes these, and keeps the paths. */
const keyFile = z.object({ id, name: word });

const sasl = z.object({
  mechanism: z.enum(SASL_MECHANISMS),
  /** Not for EXTERNAL. For GSSAPI, the principal whose ticket is used; without one, the default ticket. */
  user: word.optional(),
  /** `dn:...` or `u:...`, to become after signing in. */
  authorizationId: dn.optional(),
  /** For DIGEST-MD5. */
  realm: word.optional(),
});

const tunnel = z.object({
  host: word,
  port: z.int().min(1).max(65_535),
  user: word,
  method: z.enum(TUNNEL_METHODS),
  key: keyFile.optional(),
  /** The pinned host key's fingerprint, as OpenSSH writes it: `SHA256:...`. */
  hostKey: word.optional(),
});

/** What format 1 of a stored profile does not have. */
export const extendedSettings = z.object({
  /** Tried in order when `url` cannot be reached. They have its scheme. */
  fallbackUrls: z.array(url).max(20).optional(),
  /** By `host:port`, the SHA-256 fingerprint of the only certificate that is accepted there. */
  pins: z.record(word, word).optional(),
  /** Without `key`, the file holds both: PEM or PKCS #12. */
  clientCertificate: z.object({ certificate: keyFile, key: keyFile.optional() }).optional(),
  /** In the place of a simple bind. `bindDn` is then empty. */
  sasl: sasl.optional(),
  /** `dn:...` or `u:...`, as whom every operation is carried out (RFC 4370). */
  proxyAs: dn.optional(),
  tunnel: tunnel.optional(),
  /** For connecting, the TLS handshake and the bind, each. */
  connectTimeoutMs: milliseconds.optional(),
  /** For an operation that gets no byte of an answer. */
  stallTimeoutMs: milliseconds.optional(),
  /** An idle connection sends a small request this often. */
  keepAliveMs: milliseconds.optional(),
});

const serverSettings = z.object({
  /** Scheme, host and port, with a path for a gateway, or `ldapi://` and a socket. History knows a server by it. */
  url,
  startTls: z.boolean(),
  /** Empty for anonymous access, and with SASL. */
  bindDn: dn,
  version: z.union([z.literal(2), z.literal(3)]),
  ca: z.object({ name: z.string(), pem: z.string() }).optional(),
  ...extendedSettings.shape,
});

export const profile = serverSettings.extend({
  id,
  name: z.string().trim().min(1, 'Give the server a name.').max(200),
  base: dn,
  searchAttributes: z.array(attributeDescription).min(1, 'Name at least one search attribute.'),
  isReadOnly: z.boolean().optional(),
  isProduction: z.boolean().optional(),
  /** Password hashes are then left out of history and of the stored staged changes. */
  forgetsHashes: z.boolean().optional(),
  avoidsTransactions: z.boolean().optional(),
});

export type ServerSettings = z.infer<typeof serverSettings>;
export type Profile = z.infer<typeof profile>;
export type KeyFile = z.infer<typeof keyFile>;
export type SaslSettings = z.infer<typeof sasl>;
export type TunnelSettings = z.infer<typeof tunnel>;

export const keyFilesOf = ({ clientCertificate, tunnel }: ServerSettings): KeyFile[] =>
  [clientCertificate?.certificate, clientCertificate?.key, tunnel?.key].filter((file) => file !== undefined);

/** Stands in the URL of a file that is only in memory. */
export const COPY_FOLDER = '/lkup-in-memory/';

export const isFileProfile = ({ url }: { url: string }): boolean => url.startsWith('file:');

export const isGatewayProfile = ({ url }: ServerSettings): boolean => isGatewayUrl(url);

export const DEFAULT_SEARCH_ATTRIBUTES = [
  'cn',
  'uid',
  'sn',
  'mail',
  'telephoneNumber',
  'facsimileTelephoneNumber',
  'gidNumber',
  'uidNumber',
];

export interface ListedProfile {
  profile: Profile;
  /** False for a server that was named on the command line or by a pasted URL. */
  isSaved: boolean;
  hasPassword: boolean;
}

export interface ProfileList {
  profiles: ListedProfile[];
  /** Files that could not be read. They are left as they are. */
  problems: Problem[];
  hasKeychain: boolean;
}

export const profileCalls = {
  listProfiles: call({}).returns<ProfileList>(),
  /** `password`: a new one for the keychain, null to forget it, absent to leave it. */
  saveProfile: call({ profile, password: z.string().nullish() }).returns<void>(),
  removeProfile: call({ profileId: id }).returns<void>(),
  /** Anonymous, and not saved. With `referrerId`, it is reached in the way of that open server. */
  profileForUrl: call({ url: z.string(), referrerId: id.optional() }).returns<Profile>(),
};
