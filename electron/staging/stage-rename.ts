import { projectTarget } from '../../shared/changes/edit-staging.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { project } from '../../shared/changes/projection.ts';
import type { Step } from '../../shared/changes/step.ts';
import { lostUids, uidsOf } from '../../shared/groups/group-kinds.ts';
import { type RenameChange, renamedDn } from '../../shared/ldap/change.ts';
import { parseDn, parseRdn } from '../../shared/ldap/dn.ts';
import { rdnKey } from '../../shared/ldap/dn-comparison.ts';
import { inputError } from '../../shared/problem.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import type { Connection } from '../connections/connection.ts';
import { type Operation, withReferenceUpdates } from '../groups/reference-updates.ts';
import { readEach, type Work } from '../pipeline/work.ts';
import { editableTarget } from './edit-target.ts';
import { checkNameIsFree, existingParent } from './names.ts';
import { withNewEntryRenamed } from './new-entry-references.ts';

export interface RenameRequest {
  dn: string;
  newRdn: string;
  newParent: string;
  deleteOldRdn: boolean;
  updates?: string[];
}

async function checkedRename(
  connection: Connection,
  traced: TracedEntry,
  parent: TracedEntry,
  naming: Pick<RenameChange, 'newRdn' | 'deleteOldRdn'>,
): Promise<RenameChange> {
  if (parent.path.includes(traced)) throw inputError('An entry cannot move below itself.', 'Choose another parent.');
  const change: RenameChange = {
    kind: 'rename',
    dn: traced.dn,
    newRdn: naming.newRdn,
    // Active Directory refuses to keep the old RDN, even in a move.
    deleteOldRdn: naming.deleteOldRdn || connection.schema.isActiveDirectory,
    newParent: parent === traced.parent ? undefined : parent.dn,
  };
  await checkNameIsFree(connection, renamedDn(change), traced);
  return change;
}

export async function withRename(connection: Connection, request: RenameRequest, work: Work): Promise<readonly Step[]> {
  const newRdn = parseRdn(request.newRdn).text;
  parseDn(request.newParent);
  const target = await editableTarget(connection, request.dn);
  const { traced, schema } = target;
  const stays = connection.staging.trace.resolve(request.newParent) === traced.parent;
  const parent = stays && traced.parent ? traced.parent : await existingParent(connection, request.newParent);
  if (stays && newRdn === traced.rdn.text) throw inputError('The name is unchanged.', 'Change the name or the parent.');
  const change = await checkedRename(connection, traced, parent, { newRdn, deleteOldRdn: request.deleteOldRdn });
  const direct = withNewEntryRenamed(connection, traced, change);
  if (direct) return direct;
  const before = projectTarget(target);
  const after = project(schema, before, [change]);
  const operation: Operation = {
    tops: [traced],
    fate: { kind: 'rename', lostUids: lostUids(schema, before, after) },
    steps: [{ id: crypto.randomUUID(), change, seen: [], warnings: newWarnings(schema, before, after) }],
    newDnOf: () => renamedDn(change),
    newUid: lostUids(schema, after, before)[0] ?? uidsOf(schema, after)[0],
  };
  return [...connection.staging.steps, ...(await withReferenceUpdates(connection, operation, request.updates, work))];
}

export async function moveSteps(
  connection: Connection,
  tops: TracedEntry[],
  newParent: string,
  work: Work,
): Promise<Step[]> {
  parseDn(newParent);
  const parent = await existingParent(connection, newParent);
  const moving = tops.filter((traced) => traced.parent !== parent);
  if (moving.length === 0) throw inputError('That is where they are already.', 'Choose another parent.');
  if (new Set(moving.map(({ rdn }) => rdnKey(rdn, connection.schema))).size < moving.length) {
    throw inputError('Two of the entries have the same name, and cannot stand under one parent.');
  }
  return readEach(work, 'Checking names', moving, async (traced) => ({
    id: crypto.randomUUID(),
    // Deleting the old value, which is also the new one, could change its case.
    change: await checkedRename(connection, traced, parent, { newRdn: traced.rdn.text, deleteOldRdn: false }),
    seen: [],
  }));
}
