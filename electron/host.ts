import type { SaveResult } from '../shared/api/files.ts';

/** Encrypts with a key that only the operating system's keychain holds. */
export interface Keychain {
  isAvailable(): Promise<boolean>;
  seal(secret: string): Promise<Uint8Array>;
  unseal(sealed: Uint8Array): Promise<string>;
}

/** All that differs between the Electron shell and browser mode. */
export interface Host {
  keychain?: Keychain;
  /** Chooses a place, has `write` fill it, and hands the file to the user. */
  saveFile(suggestedName: string, write: (file: string) => Promise<void>): Promise<SaveResult>;
  /** The system's dialog for a file to open, where there is one. */
  chooseFile?(): Promise<string | undefined>;
  /** And for a folder to write into. */
  chooseFolder?(): Promise<string | undefined>;
}
