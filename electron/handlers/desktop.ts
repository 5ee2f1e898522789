import type { desktopCalls } from '../../shared/api/desktop.ts';
import { inputError } from '../../shared/problem.ts';
import { Lookup } from '../groups/lookup.ts';
import { findPeople } from '../search/people.ts';
import type { Handlers } from './handlers.ts';
import { untilEnded } from './lookups.ts';

export const desktopHandlers: Handlers<typeof desktopCalls> = {
  findPeople: ({ connectionId, lookupId, near, text }, { app }) =>
    untilEnded(lookupId, (signal) =>
      findPeople(new Lookup(app.connection(connectionId), { signal, report: () => undefined }, near), text),
    ),

  showMenus: ({ menus }, { app, emit }) => app.host.desktop?.showMenus(menus, (chosen) => emit('menuChosen', chosen)),

  takeHandover: (_, { app }) => app.host.desktop?.takeHandover(app) ?? null,

  claimLinks: (_, { app }) => {
    if (!app.host.desktop?.claimLinks())
      throw inputError(
        'The system did not let lkup take ldap:// links.',
        "Install lkup with its installer, and choose it in the system's default apps.",
      );
  },
};
