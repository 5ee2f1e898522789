import { projectTarget } from '../../shared/changes/edit-staging.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { project } from '../../shared/changes/projection.ts';
import type { Step } from '../../shared/changes/step.ts';
import { type RenameChange, renamedDn } from '../../shared/ldap/change.ts';
import { parseDn, parseRdn } from '../../shared/ldap/dn.ts';
import { inputError } from '../../shared/problem.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import type { Connection } from '../connections/connection.ts';
import { readIfExists } from '../directory/reading.ts';
import { editableTarget } from './edit-target.ts';

/** Whether the entry will be there once the staged changes are applied. */
export async function willExist({ directory }: Connection, traced: TracedEntry): Promise<boolean> {
  if (traced.isDeleted) return false;
  if (traced.isNew || traced.origin === '') return true;
  return traced.origin !== undefined && !!(await readIfExists(directory, traced.origin, ['1.1']));
}

export interface RenameRequest {
  dn: string;
  newRdn: string;
  newParent: string;
  deleteOldRdn: boolean;
}

export async function renameStep(connection: Connection, request: RenameRequest): Promise<Step> {
  const { trace } = connection.staging;
  const newRdn = parseRdn(request.newRdn).text;
  parseDn(request.newParent);
  const target = await editableTarget(connection, request.dn);
  const { traced, schema } = target;
  const parent = trace.resolve(request.newParent);
  const moves = parent !== traced.parent;
  if (!moves && newRdn === traced.rdn.text)
    throw inputError('The name is unchanged.', 'Change the name or the parent.');
  if (parent.path.includes(traced)) throw inputError('An entry cannot move below itself.', 'Choose another parent.');
  if (moves && !(await willExist(connection, parent))) {
    throw inputError(`The new parent ${request.newParent} does not exist.`, 'Choose one from the tree.');
  }
  const { deleteOldRdn } = request;
  const change: RenameChange = {
    kind: 'rename',
    dn: traced.dn,
    newRdn,
    deleteOldRdn,
    newParent: moves ? parent.dn : undefined,
  };
  const holder = trace.named(renamedDn(change));
  if (holder !== traced && (await willExist(connection, holder))) {
    throw inputError(`${renamedDn(change)} already exists.`, 'Choose another name.');
  }
  const before = projectTarget(target);
  return {
    id: crypto.randomUUID(),
    change,
    seen: [],
    warnings: newWarnings(schema, before, project(schema, before, [change])),
  };
}
