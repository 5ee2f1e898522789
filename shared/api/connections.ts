import { z } from 'zod';
import type { Problem } from '../problem.ts';
import { call, id } from './call.ts';
import type { FolderListing } from './files.ts';
import { type KeyFile, type Profile, profile } from './profiles.ts';
import { type CertificateFacts, type TrustQuestion, trustAnswer } from './trust.ts';

export interface TlsFacts {
  protocol: string;
  cipher: string;
  /** The server's own certificate comes first. */
  chain: CertificateFacts[];
  /** What vouches for it. */
  trust: 'system' | 'ca-file' | 'pin' | 'once';
}

export interface LinkFacts {
  /** The one of the profile's hosts that answered. */
  url: string;
  tls?: TlsFacts;
  /** What the server's password policy had to say at the bind. */
  warnings: string[];
}

/** An empty identity is anonymous. */
export type WhoAmI = { kind: 'answered'; identity: string } | { kind: 'unsupported' };

export interface ConnectionInfo {
  /** The profile's. */
  id: string;
  profile: Profile;
  /** New with each sign-in. Views opened before it are gone. */
  generation: string;
  /** The profile's base, then the server's naming contexts. */
  roots: string[];
  /** The subschema entries that the root DSE names. */
  schemaDns: string[];
  /** Of the latest sign-in. A file has none. */
  link?: LinkFacts;
  /** Present while the link to the server is down. */
  lost?: Problem;
}

interface SecretQuestion {
  kind: 'needs-secret';
  secret: keyof KeySecrets;
  label: 'Password' | 'Passphrase';
  /** The key file or the SSH account. */
  owner: string;
  /** Why the one that was given did not do. */
  problem?: Problem;
}

export type Question =
  { kind: 'needs-password' } | { kind: 'needs-clear-text-consent' } | SecretQuestion | TrustQuestion;

/** No password has been sent to the directory while the answer is a question. */
export type SignInResult<Done> = Question | { kind: 'done'; value: Done };

/** The answers so far. */
const credentials = z.object({
  password: z.string().optional(),
  /** Keep the password in the keychain. */
  remember: z.boolean().optional(),
  allowClearText: z.boolean().optional(),
  /** For the client certificate's key. */
  keyPassphrase: z.string().optional(),
  /** The SSH password, or the passphrase of the SSH key. */
  tunnelSecret: z.string().optional(),
  trusted: z.array(trustAnswer).max(100).optional(),
});
export type Credentials = z.infer<typeof credentials>;
/** Never stored. */
export type KeySecrets = Pick<Credentials, 'keyPassphrase' | 'tunnelSecret'>;

export interface Startup {
  profileId: string;
  /** A URL whose DN or search is to be opened. */
  url?: string;
}

export const connectionCalls = {
  listConnections: call({}).returns<ConnectionInfo[]>(),
  connect: call({ profileId: id, ...credentials.shape }).returns<SignInResult<ConnectionInfo>>(),
  testProfile: call({ profile, ...credentials.shape }).returns<
    SignInResult<{ namingContexts: string[]; link?: LinkFacts }>
  >(),
  whoAmI: call({ connectionId: id }).returns<WhoAmI>(),
  /** The system's dialog. `browse` where the host has none, and the page shows folders itself. */
  chooseKeyFile: call({}).returns<KeyFile | 'browse' | null>(),
  listKeyFolder: call({ folderId: id.optional() }).returns<FolderListing>(),
  disconnect: call({ connectionId: id }).returns<void>(),
  /** What the command line asked to open. Only the first window gets it. */
  takeStartup: call({}).returns<Startup | null>(),
};
