import { onwardSettings } from '../../shared/api/onward.ts';
import type { profileCalls } from '../../shared/api/profiles.ts';
import { parseLdapUrl } from '../../shared/ldap/url.ts';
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
    await app.saved.forget(profileId);
  },

  profileForUrl: async ({ url, referrerId }, { app }) => {
    const parsed = parseLdapUrl(url);
    const onward = referrerId ? onwardSettings(app.connection(referrerId).profile, parsed) : {};
    const profile = temporaryProfile(url, onward);
    // The user may have saved an earlier one, and pointed it somewhere else since.
    const { profiles } = await app.profiles.list();
    const isTaken = profiles.some((each) => each.isSaved && each.profile.id === profile.id);
    if (isTaken || app.connections.has(profile.id)) profile.id = crypto.randomUUID();
    app.profiles.addTemporary(profile);
    return profile;
  },
};
