import type { entryTypeCalls } from '../../shared/api/entry-types.ts';
import { checkedType, sameName } from '../../shared/entry-types/type-checks.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { describeProblem, inputError, toProblem } from '../../shared/problem.ts';
import { offersOf } from '../accounts/password-staging.ts';
import type { App } from '../app.ts';
import type { Connection } from '../connections/connection.ts';
import { directoryTypes } from '../entry-types/directory-types.ts';
import { fittedTypes } from '../entry-types/fitted-types.ts';
import { nextFreeNumbers } from '../entry-types/free-numbers.ts';
import { findRelated } from '../entry-types/related-entries.ts';
import { formatTypeFile, readTypeFile } from '../entry-types/type-file.ts';
import { TypeStore } from '../entry-types/type-store.ts';
import { checkValues, withTypedEntry } from '../entry-types/typed-entry.ts';
import type { Work } from '../pipeline/work.ts';
import { readSmall } from '../profile-import/small-file.ts';
import { fileHandlers } from './files.ts';
import type { Handlers } from './handlers.ts';
import { untilEnded } from './lookups.ts';
import { stage } from './staging.ts';

/** Gives what kept the types from following a profile to its new address. */
function followProfile(app: App, connectionId: string): Promise<string[]> {
  return new TypeStore(app.home, app.connection(connectionId).profile).followProfile().then(
    () => [],
    (error) => [describeProblem(toProblem(error))],
  );
}

async function changeTypes(app: App, connectionId: string, change: (store: TypeStore) => Promise<void>): Promise<void> {
  try {
    await change(new TypeStore(app.home, app.connection(connectionId).profile));
    await followProfile(app, connectionId);
  } finally {
    app.broadcast('entryTypesChanged', {});
  }
}

/** Runs while the user types, so it shows no progress. */
function lookUp<Result>(
  app: App,
  { connectionId, lookupId }: { connectionId: string; lookupId: string },
  run: (connection: Connection, work: Work) => Promise<Result>,
): Promise<Result> {
  return untilEnded(lookupId, (signal) => run(app.connection(connectionId), { signal, report: () => undefined }));
}

export const entryTypeHandlers: Handlers<typeof entryTypeCalls> = {
  entryTypes: async ({ connectionId, placing }, { app }) => {
    const obstacles = await followProfile(app, connectionId);
    const found = await directoryTypes(app.home, app.connection(connectionId), placing);
    return { ...found, notices: [...new Set([...found.notices, ...obstacles])] };
  },

  saveEntryType: ({ connectionId, type, replaces }, { app }) =>
    changeTypes(app, connectionId, async (store) => {
      const { types } = await directoryTypes(app.home, app.connection(connectionId), []);
      if (!sameName(type.name, replaces?.name ?? '') && types.some(({ name }) => sameName(name, type.name)))
        throw inputError(`There is a type ${type.name} already.`, 'Choose another name.');
      await (replaces ? store.replace(replaces, checkedType(type)) : store.save(checkedType(type)));
    }),
  deleteEntryType: ({ connectionId, name }, { app }) => changeTypes(app, connectionId, (store) => store.remove(name)),

  exportEntryTypes: ({ types }, session) =>
    fileHandlers.saveFile(
      { name: `${types.length === 1 ? types[0]?.name : 'entry'}.types.json`, content: toBytes(formatTypeFile(types)) },
      session,
    ),
  readEntryTypes: async ({ connectionId, fileId }, { app, files }) => {
    const connection = app.connection(connectionId);
    const source = files.source(fileId);
    const file = readTypeFile(source.name, await readSmall(source));
    return fittedTypes(connection, file, (await directoryTypes(app.home, connection, [])).types);
  },
  importEntryTypes: ({ connectionId, types }, { app }) =>
    changeTypes(app, connectionId, async (store) => {
      for (const type of types.map(checkedType)) await store.save(type);
    }),

  passwordMethods: ({ connectionId }, { app }) => offersOf(app.connection(connectionId)),
  nextFreeNumbers: (request, { app }) =>
    lookUp(app, request, async (connection, work) => [
      ...(await nextFreeNumbers(connection, request.type, request.parent, work)),
    ]),
  checkValues: (request, { app }) => lookUp(app, request, (connection, work) => checkValues(connection, request, work)),
  findRelated: (request, { app }) => lookUp(app, request, (connection, work) => findRelated(connection, request, work)),
  stageTypedEntry: async ({ connectionId, ...request }, session) => {
    let dn = '';
    checkedType(request.type);
    await stage(session, connectionId, async (connection, work) => {
      const staged = await withTypedEntry(connection, request, work);
      dn = staged.dn;
      return staged.steps;
    });
    return dn;
  },
};
