import { z } from 'zod';
import type { Problem } from '../problem.ts';
import { attributeDescription, call, dn, id } from './call.ts';

export const serverSettings = z.object({
  /** Scheme, host and port. */
  url: z.string().max(2048),
  startTls: z.boolean(),
  /** Empty for anonymous access. */
  bindDn: dn,
  version: z.union([z.literal(2), z.literal(3)]),
  ca: z.object({ name: z.string(), pem: z.string() }).optional(),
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

/** Stands in the URL of a file that is only in memory. */
export const COPY_FOLDER = '/lkup-in-memory/';

export const isFileProfile = ({ url }: ServerSettings): boolean => url.startsWith('file:');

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
  profileForUrl: call({ url: z.string() }).returns<Profile>(),
};
