import { copyOfEntry, inCreationOrder } from '../../shared/changes/copying.ts';
import { projectTarget } from '../../shared/changes/edit-staging.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import type { Step } from '../../shared/changes/step.ts';
import { childDn, parseDn, parseRdn } from '../../shared/ldap/dn.ts';
import { dnKey, sameDn } from '../../shared/ldap/dn-comparison.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { inputError } from '../../shared/problem.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import { readEach, type Work } from '../pipeline/work.ts';
import { checkNameIsFree, existingParent, type StagedServer } from './names.ts';
import type { SubtreeMember } from './subtrees.ts';

export function addStep({ schema }: StagedServer, entry: Entry): Step {
  return {
    id: crypto.randomUUID(),
    change: { kind: 'add', ...entry },
    seen: [],
    warnings: newWarnings(schema, undefined, entry),
  };
}

export interface CopyRequest {
  source: StagedServer;
  tops: TracedEntry[];
  members: SubtreeMember[];
  newParent: string;
  /** Only for a single top entry. */
  newRdn?: string;
  withPasswords: boolean;
}

/** References from one copied entry to another lead to the copy. */
export async function copySteps(destination: StagedServer, request: CopyRequest, work: Work): Promise<Step[]> {
  const { source, tops, members, newRdn, withPasswords } = request;
  const { schema } = source;
  parseDn(request.newParent);
  const parent = await existingParent(destination, request.newParent);
  const names = new Map(
    tops.map((top) => [top, childDn(newRdn && tops.length === 1 ? parseRdn(newRdn).text : top.rdn.text, parent.dn)]),
  );
  if (new Set([...names.values()].map((dn) => dnKey(dn, schema))).size < tops.length) {
    throw inputError('Two of the entries have the same name, and cannot stand under one parent.');
  }
  await readEach(work, 'Checking names', [...names.values()], (dn) => checkNameIsFree(destination, dn));
  const nameOf = (traced: TracedEntry): string =>
    names.get(traced) ?? childDn(traced.rdn.text, traced.parent ? nameOf(traced.parent) : '');
  const byOldName = new Map(members.map(({ traced }) => [dnKey(traced.origin ?? traced.dn, schema), nameOf(traced)]));
  const follow = (dn: string): string[] => {
    const copy = byOldName.get(dnKey(dn, schema));
    if (copy !== undefined || source !== destination) return [copy ?? dn];
    // The copy is added after the staged renames and deletes, too late for the server to update its references.
    const { path, dn: stagedName } = source.staging.trace.fromServer(dn);
    if (path.some(({ isDeleted }) => isDeleted)) return [];
    return [sameDn(dn, stagedName, schema) ? dn : stagedName];
  };
  const copies = members.map((member) =>
    copyOfEntry(schema, { ...projectTarget({ schema, ...member }), dn: member.traced.dn }, nameOf(member.traced), {
      withPasswords,
      follow,
    }),
  );
  return inCreationOrder(schema, copies, (entry) => entry).map((entry) => addStep(destination, entry));
}
