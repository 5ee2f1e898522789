import path from 'node:path';
import { dialog, safeStorage } from 'electron';
import type { Host } from '../host.ts';
import { claimLinks, takeHandover } from './handovers.ts';
import { showMenus } from './menu.ts';

/** Without a secret store, Linux falls back to a fixed key, which protects nothing. */
const hasRealKey = (): boolean =>
  process.platform !== 'linux' || !['basic_text', 'unknown'].includes(safeStorage.getSelectedStorageBackend());

export const electronHost: Host = {
  desktop: { showMenus, takeHandover, claimLinks },

  keychain: {
    isAvailable: async () => hasRealKey() && (await safeStorage.isAsyncEncryptionAvailable()),
    seal: (secret) => safeStorage.encryptStringAsync(secret),
    unseal: async (sealed) => (await safeStorage.decryptStringAsync(Buffer.from(sealed))).result,
  },

  async saveFile(suggestedName, write) {
    const { canceled, filePath } = await dialog.showSaveDialog({ defaultPath: suggestedName });
    if (canceled) return { kind: 'cancelled' };
    await write(filePath);
    return { kind: 'saved', name: path.basename(filePath) };
  },

  chooseFile: async () => (await dialog.showOpenDialog({ properties: ['openFile', 'showHiddenFiles'] })).filePaths[0],
  chooseFolder: async () =>
    (await dialog.showOpenDialog({ properties: ['openDirectory', 'createDirectory'] })).filePaths[0],
};
