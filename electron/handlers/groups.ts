import type { groupCalls } from '../../shared/api/groups.ts';
import { inputError } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import { Lookup } from '../groups/lookup.ts';
import { directGroups } from '../groups/member-of.ts';
import { planMembership } from '../groups/membership-plan.ts';
import { nestedGroups, nestedMembers } from '../groups/nesting.ts';
import { listReferrers } from '../groups/reference-updates.ts';
import type { Work } from '../pipeline/work.ts';
import type { Session } from '../session.ts';
import { targetOf } from '../staging/edit-target.ts';
import { topEntries } from '../staging/subtrees.ts';
import type { Handlers } from './handlers.ts';
import { endLookup, untilEnded } from './lookups.ts';
import { dnsOf, stage } from './staging.ts';

/** A look-up with a count and Stop. */
function lookUp<Result>(
  { app }: Session,
  { connectionId, lookupId }: { connectionId: string; lookupId: string },
  run: (connection: Connection, work: Work) => Promise<Result>,
): Promise<Result> {
  const connection = app.connection(connectionId);
  return untilEnded(lookupId, (signal) =>
    connection.working((work) => run(connection, { ...work, signal: AbortSignal.any([work.signal, signal]) })),
  );
}

export const groupHandlers: Handlers<typeof groupCalls> = {
  memberOf: ({ connectionId, lookupId, dn }, { app }) =>
    untilEnded(lookupId, async (signal) => {
      const connection = app.connection(connectionId);
      const { traced, onServer } = await targetOf(connection, connection.staging.trace.resolve(dn));
      const lookup = new Lookup(connection, { signal, report: () => undefined }, dn);
      return { rows: await directGroups(lookup, traced, onServer), incomplete: lookup.incomplete };
    }),

  nestedMembership: ({ dn, toward, ...on }, session) =>
    lookUp(session, on, (connection, work) =>
      (toward === 'groups' ? nestedGroups : nestedMembers)(new Lookup(connection, work, dn), dn),
    ),

  previewMembership: ({ selection, ...edit }, session) =>
    lookUp(session, edit, async (connection, work) => {
      const { rows, count, warnings } = await planMembership(connection, edit, dnsOf(session, selection), work);
      return { rows, count, warnings };
    }),

  stageMembership: ({ connectionId, selection, count, ...edit }, session) =>
    stage(session, connectionId, async (connection, work) => {
      const plan = await planMembership(connection, edit, dnsOf(session, selection), work);
      if (plan.count !== count)
        throw inputError('The entries have changed since the preview, so nothing was staged.', 'Check the list again.');
      return plan.steps();
    }),

  findReferrers: ({ selection, fate, ...on }, session) =>
    lookUp(session, on, (connection, work) => {
      const { trace } = connection.staging;
      const dns = dnsOf(session, selection);
      return listReferrers(
        connection,
        fate.kind === 'stay' ? dns.map((dn) => trace.resolve(dn)) : topEntries(trace, dns),
        fate,
        work,
      );
    }),

  endLookup: ({ lookupId }) => endLookup(lookupId),
};
