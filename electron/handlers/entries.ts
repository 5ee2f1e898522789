import type { entryCalls } from '../../shared/api/entries.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { ROOT_DSE_ATTRIBUTES } from '../../shared/ldap/root-dse.ts';
import { targetOf } from '../staging/edit-target.ts';
import { withRestores } from '../staging/stage-restore.ts';
import type { Handlers } from './handlers.ts';
import { dnsOf, stage } from './staging.ts';

export const entryHandlers: Handlers<typeof entryCalls> = {
  readEntry: async ({ connectionId, dn, fresh }, { app }) => {
    parseDn(dn);
    const connection = app.connection(connectionId);
    const { traced, onServer } = await targetOf(connection, connection.staging.trace.resolve(dn), fresh);
    if (fresh && onServer) connection.watches.learn(onServer);
    const isMoved = traced.path.some(({ steps }) => steps.some(({ change }) => change.kind === 'rename'));
    const stagedDn = onServer && !isMoved ? onServer.dn : traced.dn;
    return { onServer, steps: traced.steps, stagedDn, schemaDn: connection.schemas.dnFor(onServer) };
  },
  compareValue: ({ connectionId, dn, description, value }, { app }) =>
    app.connection(connectionId).directory.compare(dn, description, value),
  stageRestore: ({ connectionId, selection, ...placement }, session) =>
    stage(session, connectionId, (connection, work) =>
      withRestores(connection, dnsOf(session, selection), placement, work),
    ),
  readRootDse: ({ connectionId }, { app }) => app.connection(connectionId).directory.read('', ROOT_DSE_ATTRIBUTES),
  readSchema: async ({ connectionId, dn }, { app }) => (await app.connection(connectionId).schemas.load(dn)).subentry,
};
