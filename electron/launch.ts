import type { KeySecrets } from '../shared/api/connections.ts';
import type { Profile } from '../shared/api/profiles.ts';
import type { KeyPaths } from './profiles/key-files.ts';

/** The server that a command line names. */
export interface Launch {
  profile: Profile;
  /** False when `profile` is a saved one, unchanged. */
  isTemporary: boolean;
  password?: string;
  secrets?: KeySecrets;
  keyPaths?: KeyPaths;
  /** Present when it was named by an LDAP URL, which may hold a DN and a search. */
  url?: string;
  /** For a file. */
  allowsFileUrls?: boolean;
  schemaFile?: string;
}

// The command line hands over through the environment: other users can read a process's arguments, but not this.
const VARIABLE = 'LKUP_LAUNCH';

export const launchEnvironment = (launch?: Launch): NodeJS.ProcessEnv =>
  launch ? { [VARIABLE]: JSON.stringify(launch) } : {};

export function takeLaunch(): Launch | undefined {
  const text = process.env[VARIABLE];
  delete process.env[VARIABLE];
  return text ? JSON.parse(text) : undefined;
}
