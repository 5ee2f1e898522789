import { fileURLToPath } from 'node:url';
import type { KeySecrets, LinkFacts, WhoAmI } from '../../shared/api/connections.ts';
import { isFileProfile, isGatewayProfile, type ServerSettings } from '../../shared/api/profiles.ts';
import type { TrustAnswer } from '../../shared/api/trust.ts';
import type { Change } from '../../shared/ldap/change.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import type { Problem } from '../../shared/problem.ts';
import { diskFile, type FileSource } from '../files/file-source.ts';
import type { KeyPaths } from '../profiles/key-files.ts';
import type { Directory } from './directory.ts';
import { FileDirectory } from './file/file-directory.ts';
import { LdapDirectory } from './ldap/ldap-directory.ts';
import { refusingWrites } from './read-only.ts';

export interface DirectorySettings extends ServerSettings, KeySecrets {
  isReadOnly?: boolean;
  /** For a `file:` URL: its content where that is not on disk, and a schema in the place of its own. */
  source?: FileSource;
  subschema?: Entry;
  allowsFileUrls?: boolean;
  password?: string | Uint8Array;
  keyPaths?: KeyPaths;
  /** Certificates and host keys that the user has accepted. */
  trusted?: TrustAnswer[];
}

export type Operation =
  /** With a DN: a check of that entry's password. */
  | { kind: 'bind'; dn?: string }
  | { kind: 'compare'; dn: string; description: string; value: Uint8Array }
  | { kind: 'search'; query: SearchQuery; isWatch?: boolean }
  | { kind: 'write'; change: Change; manner?: 'rehearsed' | 'queued' }
  | { kind: 'commit' };

export interface DirectoryObserver {
  notice?(text: string): void;
  /** All that was read before may be out of date. */
  changedOutside?(notice: string): void;
  /** Called as an operation starts. What it returns is called when it ends, with the cause if it failed. */
  began?(operation: Operation): (problem: Problem | undefined, entries?: number) => void;
  /** Called after the first sign-in, and after each that mends the link. */
  signedIn?(facts: LinkFacts, whoAmI: () => Promise<WhoAmI>): void;
  /** Called with the cause when the link to the server is lost, and without one when it is back. */
  linkChanged?(problem: Problem | undefined): void;
}

/** The one place where a URL's scheme chooses the implementation. */
export async function openDirectory(settings: DirectorySettings, observer: DirectoryObserver = {}): Promise<Directory> {
  const directory = isFileProfile(settings)
    ? await FileDirectory.open(settings.source ?? diskFile(fileURLToPath(settings.url)), settings, observer)
    : await (isGatewayProfile(settings)
        ? (await import('./dsml/dsml-directory.ts')).DsmlDirectory
        : LdapDirectory
      ).open(settings, observer);
  return settings.isReadOnly ? refusingWrites(directory) : directory;
}
