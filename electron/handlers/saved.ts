import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COPY_FOLDER, isFileProfile } from '../../shared/api/profiles.ts';
import type { savedCalls } from '../../shared/api/saved.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { hasResultCode } from '../../shared/problem.ts';
import { diskFile } from '../files/file-source.ts';
import type { Handlers } from './handlers.ts';

export const savedHandlers: Handlers<typeof savedCalls> = {
  listSaved: ({ connectionId }, { app }) => app.saved.withItems(connectionId, (saved) => saved.list()),
  putSaved: ({ connectionId, items }, { app }) =>
    app.saved.changeItems(connectionId, async (saved) => {
      for (const item of items) await saved.put(item);
    }),
  renameSaved: ({ connectionId, itemId, title }, { app }) =>
    app.saved.changeItems(connectionId, (saved) => saved.rename(itemId, title)),
  removeSaved: ({ connectionId, itemIds }, { app }) =>
    app.saved.changeItems(connectionId, async (saved) => {
      for (const id of itemIds) await saved.remove(id);
    }),
  rememberSearch: ({ connectionId, title, search }, { app }) =>
    app.saved.changeItems(connectionId, (saved) => saved.remember(title, search)).catch(app.saved.report),

  findGone: async ({ connectionId, dns }, { app }) => {
    const { directory } = app.connection(connectionId);
    const gone: string[] = [];
    for (const dn of dns) {
      // Any other failure, such as a referral, does not say that the entry is gone.
      await directory
        .read(dn, ['1.1'])
        .catch((error) => hasResultCode(error, ResultCode.noSuchObject) && gone.push(dn));
    }
    return gone;
  },

  readWorkspace: async ({ connectionId }, { app }) => (await app.saved.workspace(connectionId)) ?? null,
  keepWorkspace: ({ connectionId, workspace }, { app }) => {
    // Another window may have removed the server.
    if (app.connections.has(connectionId)) app.saved.keepWorkspace(connectionId, workspace);
  },
  readLayout: (_, { app }) => app.saved.layout(),
  keepLayout: ({ layout }, { app }) => app.saved.keepLayout(layout),

  keepOpenServers: ({ connectionIds }, { app }) =>
    app.saved.keepOpenServers(
      connectionIds.flatMap((id) => {
        const profile = app.connections.get(id)?.profile;
        if (!profile || profile.url.includes(COPY_FOLDER)) return [];
        return {
          id,
          file: isFileProfile(profile) ? { name: profile.name, path: fileURLToPath(profile.url) } : undefined,
        };
      }),
    ),
  recallOpenServers: async (_, { app }) => {
    const servers = await app.saved.openServers();
    if (servers.length === 0) return [];
    const { profiles } = await app.profiles.list();
    return servers.flatMap(({ id, file }) => {
      const listed = profiles.find(({ profile }) => profile.id === id)?.profile;
      return listed ?? (file && existsSync(file.path) ? app.addFile({ ...diskFile(file.path), name: file.name }) : []);
    });
  },
};
