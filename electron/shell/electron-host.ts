import path from 'node:path';
import { dialog, safeStorage } from 'electron';
import writeFileAtomic from 'write-file-atomic';
import type { Host } from '../host.ts';
import { fileError } from '../storage/file-problems.ts';

/** Without a secret store, Linux falls back to a fixed key, which protects nothing. */
const hasRealKey = (): boolean =>
  process.platform !== 'linux' || !['basic_text', 'unknown'].includes(safeStorage.getSelectedStorageBackend());

export const electronHost: Host = {
  keychain: {
    isAvailable: async () => hasRealKey() && (await safeStorage.isAsyncEncryptionAvailable()),
    seal: (secret) => safeStorage.encryptStringAsync(secret),
    unseal: async (sealed) => (await safeStorage.decryptStringAsync(Buffer.from(sealed))).result,
  },

  async saveFile(suggestedName, content) {
    const { canceled, filePath } = await dialog.showSaveDialog({ defaultPath: suggestedName });
    if (canceled) return { kind: 'cancelled' };
    await writeFileAtomic(filePath, Buffer.from(content)).catch((error) => {
      throw fileError('written', filePath, error);
    });
    return { kind: 'saved', name: path.basename(filePath) };
  },
};
