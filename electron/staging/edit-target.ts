import type { EditTarget } from '../../shared/changes/edit-staging.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { inputError } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';

export async function targetOf(connection: Connection, traced: TracedEntry, fresh = false): Promise<EditTarget> {
  if (traced.isNew) return { traced, schema: await connection.schemas.forEntry() };
  if (traced.origin === undefined)
    throw inputError(`There is no entry ${traced.dn}.`, 'A staged change moves or deletes it.');
  const onServer = await connection.seen.get(traced.origin, fresh);
  return { traced, onServer, schema: await connection.schemas.forEntry(onServer) };
}

/** The entry that the user means by `dn`, if more can be staged on it. */
export function editableTarget(connection: Connection, dn: string): Promise<EditTarget> {
  const traced = connection.staging.trace.resolve(dn);
  if (traced.isDeleted) throw inputError(`${dn} is staged for deletion.`, 'Revert that first.');
  return targetOf(connection, traced);
}
