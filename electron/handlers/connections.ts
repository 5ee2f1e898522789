import type { Credentials, connectionCalls, LinkFacts, SignInResult } from '../../shared/api/connections.ts';
import { needsPassword } from '../../shared/api/identity.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import type { App } from '../app.ts';
import { Connection } from '../connections/connection.ts';
import { QuestionError } from '../directory/ldap/question.ts';
import { type DirectorySettings, openDirectory } from '../directory/open-directory.ts';
import { checkProfile, sendsPasswordInClear } from '../profiles/profile-rules.ts';
import type { Handlers } from './handlers.ts';

async function withCredentials<Done>(
  app: App,
  profile: Profile,
  { allowClearText, remember: _, ...given }: Credentials,
  signIn: (credentials: Credentials & Pick<DirectorySettings, 'keyPaths'>) => Promise<Done>,
): Promise<SignInResult<Done>> {
  if (sendsPasswordInClear(profile) && !allowClearText) return { kind: 'needs-clear-text-consent' };
  const password = given.password ?? (await app.profiles.passwordFor(profile));
  if (needsPassword(profile) && password === undefined) return { kind: 'needs-password' };
  try {
    const keyPaths = app.profiles.keyFiles.pathsFor(profile);
    return { kind: 'done', value: await signIn({ ...given, password, keyPaths }) };
  } catch (error) {
    if (error instanceof QuestionError) return error.question;
    throw error;
  }
}

export const connectionHandlers: Handlers<typeof connectionCalls> = {
  listConnections: (_, { app }) => [...app.connections.values()].map(({ info }) => info),

  connect: async ({ profileId, ...given }, { app }) => {
    await app.profiles.pin(profileId, given.trusted);
    const profile = await app.profiles.get(profileId);
    return withCredentials(app, profile, { ...app.profiles.secretsFor(profileId), ...given }, async (credentials) => {
      const connection = await Connection.open(app, profile, credentials);
      const earlier = app.connections.get(profileId);
      await app.adopt(connection);
      if (earlier?.profile.url === profile.url) connection.watches.takeOver(earlier.watches);
      if (given.remember) await app.profiles.save(profile, credentials.password);
      return connection.info;
    });
  },

  testProfile: ({ profile, ...given }, { app }) => {
    // This also keeps the window from naming a file.
    checkProfile(profile);
    return withCredentials(app, profile, given, async (credentials) => {
      let link: LinkFacts | undefined;
      const signedIn = (facts: LinkFacts): void => {
        link = facts;
      };
      const directory = await openDirectory({ ...profile, ...credentials }, { signedIn });
      try {
        if (profile.base) await directory.read(profile.base, ['1.1']);
        return { namingContexts: namingContexts(directory.rootDse), link };
      } finally {
        directory.close();
      }
    });
  },

  whoAmI: ({ connectionId }, { app }) => app.connection(connectionId).link.whoAmI?.() ?? { kind: 'unsupported' },

  chooseKeyFile: async (_, { app }) => {
    if (!app.host.chooseFile) return 'browse';
    const file = await app.host.chooseFile();
    return file === undefined ? null : app.profiles.keyFiles.offer(file);
  },

  listKeyFolder: ({ folderId }, { app }) => app.profiles.keyFiles.list(folderId),

  disconnect: ({ connectionId }, { app }) => app.disconnect(connectionId),

  takeStartup: (_, { app }) => {
    const { startup = null } = app;
    app.startup = undefined;
    return startup;
  },
};
