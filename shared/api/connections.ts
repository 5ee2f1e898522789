import { z } from 'zod';
import type { Problem } from '../problem.ts';
import { call, id } from './call.ts';
import { type Profile, profile } from './profiles.ts';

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
  /** Present while the link to the server is down. */
  lost?: Problem;
}

/** Nothing has been sent while the answer is a question. */
export type SignInResult<Done> =
  { kind: 'needs-password' } | { kind: 'needs-clear-text-consent' } | { kind: 'done'; value: Done };

const credentials = { password: z.string().optional(), allowClearText: z.boolean().optional() };

export interface Startup {
  profileId: string;
  /** A URL whose DN or search is to be opened. */
  url?: string;
}

export const connectionCalls = {
  listConnections: call({}).returns<ConnectionInfo[]>(),
  connect: call({ profileId: id, ...credentials, remember: z.boolean().optional() }).returns<
    SignInResult<ConnectionInfo>
  >(),
  testProfile: call({ profile, ...credentials }).returns<SignInResult<{ namingContexts: string[] }>>(),
  disconnect: call({ connectionId: id }).returns<void>(),
  /** What the command line asked to open. Only the first window gets it. */
  takeStartup: call({}).returns<Startup | null>(),
};
