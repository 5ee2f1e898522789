import type { NameTrace, TracedEntry } from '../../shared/changes/name-trace.ts';
import { inputError } from '../../shared/problem.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { Directory } from '../directory/directory.ts';
import { readIfExists } from '../directory/reading.ts';

/** A server as the staged changes leave it. A connection is one. */
export interface StagedServer {
  directory: Directory;
  schema: Schema;
  staging: { trace: NameTrace };
}

/** Whether the entry will be there once the staged changes are applied. */
async function willExist({ directory }: StagedServer, traced: TracedEntry): Promise<boolean> {
  if (traced.isDeleted) return false;
  if (traced.isNew || traced.origin === '') return true;
  return traced.origin !== undefined && !!(await readIfExists(directory, traced.origin, ['1.1']));
}

export async function existingParent(connection: StagedServer, dn: string): Promise<TracedEntry> {
  const parent = connection.staging.trace.resolve(dn);
  const mayBeMissing = !connection.schema.managesEntries && !parent.isDeleted;
  if (mayBeMissing || (await willExist(connection, parent))) return parent;
  throw inputError(
    `The parent ${dn} ${parent.isDeleted ? 'is staged for deletion' : 'does not exist'}.`,
    'Choose one from the tree.',
  );
}

/** `taker` may hold the name already, in another spelling. */
export async function checkNameIsFree(connection: StagedServer, dn: string, taker?: TracedEntry): Promise<void> {
  const holder = connection.staging.trace.named(dn);
  if (holder !== taker && (await willExist(connection, holder)))
    throw inputError(`${dn} already exists.`, 'Choose another name or parent.');
}
