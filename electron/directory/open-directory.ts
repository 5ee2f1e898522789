import type { ServerSettings } from '../../shared/api/profiles.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Directory } from './directory.ts';
import { LdapDirectory } from './ldap/ldap-directory.ts';

export interface DirectorySettings extends ServerSettings {
  password?: string | Uint8Array;
  /** For connecting, the TLS handshake and the bind, each. */
  connectTimeoutMs?: number;
  /** For an operation that gets no byte of an answer. */
  stallTimeoutMs?: number;
}

export interface DirectoryObserver {
  /** Called with the cause when the link to the server is lost, and without one when it is back. */
  linkChanged?(problem: Problem | undefined): void;
}

/** The one place where a URL's scheme chooses the implementation. */
export function openDirectory(settings: DirectorySettings, observer: DirectoryObserver = {}): Promise<Directory> {
  return LdapDirectory.open(settings, observer);
}
