import type { SaveResult } from '../shared/api/entries.ts';

/** Encrypts with a key that only the operating system's keychain holds. */
export interface Keychain {
  isAvailable(): Promise<boolean>;
  seal(secret: string): Promise<Uint8Array>;
  unseal(sealed: Uint8Array): Promise<string>;
}

/** All that differs between the Electron shell and browser mode. */
export interface Host {
  keychain?: Keychain;
  saveFile(suggestedName: string, content: Uint8Array): Promise<SaveResult>;
}
