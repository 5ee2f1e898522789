import type { profileImportCalls } from '../../shared/api/profile-import.ts';
import { readChosenFile, readUsualPlaces } from '../profile-import/find-servers.ts';
import { ServerOffers } from '../profile-import/server-offers.ts';
import type { Session } from '../session.ts';
import type { Handlers } from './handlers.ts';

const offers = new WeakMap<Session, ServerOffers>();

function offersTo(session: Session): ServerOffers {
  const made = offers.get(session) ?? new ServerOffers(session.app.profiles, session.app.saved);
  offers.set(session, made);
  return made;
}

export const profileImportHandlers: Handlers<typeof profileImportCalls> = {
  findServers: async ({ fileId }, session) => {
    if (fileId === undefined) return offersTo(session).offer(await readUsualPlaces(session.app.profiles.keyFiles));
    const source = session.files.source(fileId);
    // The file may hold passwords.
    session.files.release(fileId);
    return offersTo(session).offer([await readChosenFile(source)]);
  },
  importServers: ({ serverIds }, session) => offersTo(session).save(serverIds),
};
