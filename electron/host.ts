import type { DesktopEvents, Handover, NativeMenu } from '../shared/api/desktop.ts';
import type { SaveResult } from '../shared/api/files.ts';
import type { App } from './app.ts';

/** Encrypts with a key that only the operating system's keychain holds. */
export interface Keychain {
  isAvailable(): Promise<boolean>;
  seal(secret: string): Promise<Uint8Array>;
  unseal(sealed: Uint8Array): Promise<string>;
}

/** The system's menus, links and file types. */
interface Desktop {
  showMenus(menus: NativeMenu[], choose: (chosen: DesktopEvents['menuChosen']) => void): void;
  takeHandover(app: App): Handover | undefined;
  /** Makes lkup the program for ldap:// links. False if the system refuses. */
  claimLinks(): boolean;
}

/** All that differs between the Electron shell and browser mode. */
export interface Host {
  keychain?: Keychain;
  desktop?: Desktop;
  /** Chooses a place, has `write` fill it, and hands the file to the user. */
  saveFile(suggestedName: string, write: (file: string) => Promise<void>): Promise<SaveResult>;
  /** The system's dialog for a file to open, where there is one. */
  chooseFile?(): Promise<string | undefined>;
  /** And for a folder to write into. */
  chooseFolder?(): Promise<string | undefined>;
}
