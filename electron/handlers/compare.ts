import { pathToFileURL } from 'node:url';
import type { CompareRequest, compareCalls } from '../../shared/api/compare.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { isWithin } from '../../shared/ldap/dn-comparison.ts';
import { inputError } from '../../shared/problem.ts';
import type { App } from '../app.ts';
import { CompareView } from '../compare/compare-view.ts';
import { compareSides, type Side } from '../compare/comparing.ts';
import { openDirectory } from '../directory/open-directory.ts';
import { SchemaSource } from '../schema/schema-source.ts';
import { throttled } from '../tree/view.ts';
import type { Handlers } from './handlers.ts';
import { stage } from './staging.ts';

async function sideOf(app: App, side: CompareRequest['left']): Promise<Side> {
  const { base } = side;
  parseDn(base);
  if ('connectionId' in side) {
    const { profile, directory, schema } = app.connection(side.connectionId);
    return { name: profile.name, directory, schema, base };
  }
  const snapshot = await app.snapshots.get(side.snapshotId);
  // What a snapshot never held must not look like entries to delete.
  if (!isWithin(base, snapshot.base))
    throw inputError(`The snapshot holds only ${snapshot.base}.`, 'Compare from there, or from below it.');
  const url = pathToFileURL(app.snapshots.entriesFile(snapshot.id)).href;
  const directory = await openDirectory({ url, startTls: false, bindDn: '', version: 3, isReadOnly: true });
  return {
    name: 'The snapshot',
    directory,
    schema: await new SchemaSource(directory).forEntry(),
    base,
    withheld: snapshot.withheld,
  };
}

export const compareHandlers: Handlers<typeof compareCalls> = {
  saveSnapshot: ({ connectionId, base }, { app }) => {
    const connection = app.connection(connectionId);
    return connection.working((work) => app.snapshots.save(connection, base, work));
  },
  listSnapshots: (_, { app }) => app.snapshots.list(),
  removeSnapshot: ({ snapshotId }, { app }) => app.snapshots.remove(snapshotId),

  compare: ({ viewId, connectionId, request }, session) =>
    session.app.connection(connectionId).working(async (work) => {
      const comparison = await compareSides(
        await sideOf(session.app, request.left),
        await sideOf(session.app, request.right),
        request,
        work,
      );
      const onChange = throttled(() => session.emit('viewChanged', { viewId }));
      const view = new CompareView(connectionId, request, comparison, onChange);
      session.addView(viewId, view);
      onChange();
      return view.summary;
    }),

  differenceAt: ({ viewId, dn }, session) => session.view(viewId, CompareView).describe(dn),

  stageDifferences: async ({ viewId, target, dns, without }, session) => {
    const view = session.view(viewId, CompareView);
    const side = view.request[target];
    if (!('connectionId' in side)) throw inputError('A snapshot cannot be changed.');
    let count = 0;
    await stage(session, side.connectionId, ({ staging }) => {
      if (staging.steps.length > 0)
        throw inputError(
          'Other changes are staged there.',
          'Apply or discard them first: the comparison does not know of them.',
        );
      const steps = view.steps(target, dns, without);
      count = steps.length;
      return steps;
    });
    return count;
  },
};
