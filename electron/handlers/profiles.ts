import type { profileCalls } from '../../shared/api/profiles.ts';
import { temporaryProfile } from '../profiles/profile-rules.ts';
import { stagedFolder } from '../staging/staged-file.ts';
import { removeStored } from '../storage/stored-file.ts';
import type { Handlers } from './handlers.ts';

export const profileHandlers: Handlers<typeof profileCalls> = {
  listProfiles: (_, { app }) => app.profiles.list(),
  saveProfile: ({ profile, password }, { app }) => app.profiles.save(profile, password),

  removeProfile: async ({ profileId }, { app }) => {
    await app.disconnect(profileId);
    await app.profiles.remove(profileId);
    await removeStored(stagedFolder(app.home, profileId));
  },

  profileForUrl: ({ url }, { app }) => {
    const profile = temporaryProfile(url);
    app.profiles.addTemporary(profile);
    return profile;
  },
};
