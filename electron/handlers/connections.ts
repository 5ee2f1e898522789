import type { connectionCalls, SignInResult } from '../../shared/api/connections.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import type { App } from '../app.ts';
import { Connection } from '../connections/connection.ts';
import { openDirectory } from '../directory/open-directory.ts';
import { checkProfile, sendsPasswordInClear } from '../profiles/profile-rules.ts';
import type { Handlers } from './handlers.ts';

async function withCredentials<Done>(
  app: App,
  profile: Profile,
  given: { password?: string; allowClearText?: boolean },
  signIn: (password: string | undefined) => Promise<Done>,
): Promise<SignInResult<Done>> {
  if (sendsPasswordInClear(profile) && !given.allowClearText) return { kind: 'needs-clear-text-consent' };
  const password = given.password ?? (await app.profiles.passwordFor(profile));
  if (profile.bindDn && password === undefined) return { kind: 'needs-password' };
  return { kind: 'done', value: await signIn(password) };
}

export const connectionHandlers: Handlers<typeof connectionCalls> = {
  listConnections: (_, { app }) => [...app.connections.values()].map(({ info }) => info),

  connect: async ({ profileId, remember, ...given }, { app }) => {
    const profile = await app.profiles.get(profileId);
    return withCredentials(app, profile, given, async (password) => {
      const connection = await Connection.open(app, profile, password);
      await app.adopt(connection);
      if (remember) await app.profiles.save(profile, password);
      return connection.info;
    });
  },

  testProfile: ({ profile, ...given }, { app }) =>
    withCredentials(app, profile, given, async (password) => {
      // This also keeps the window from naming a file.
      checkProfile(profile);
      const directory = await openDirectory({ ...profile, password });
      try {
        if (profile.base) await directory.read(profile.base, ['1.1']);
        return { namingContexts: namingContexts(directory.rootDse) };
      } finally {
        directory.close();
      }
    }),

  disconnect: ({ connectionId }, { app }) => app.disconnect(connectionId),

  takeStartup: (_, { app }) => {
    const { startup = null } = app;
    app.startup = undefined;
    return startup;
  },
};
