import type { profileCalls } from '../../shared/api/profiles.ts';
import { temporaryProfile } from '../profiles/profile-rules.ts';
import type { Handlers } from './handlers.ts';

export const profileHandlers: Handlers<typeof profileCalls> = {
  listProfiles: (_, { app }) => app.profiles.list(),
  saveProfile: ({ profile, password }, { app }) => app.profiles.save(profile, password),

  removeProfile: ({ profileId }, { app }) => {
    app.disconnect(profileId);
    return app.profiles.remove(profileId);
  },

  profileForUrl: ({ url }, { app }) => {
    const profile = temporaryProfile(url);
    app.profiles.addTemporary(profile);
    return profile;
  },
};
