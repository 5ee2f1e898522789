import { inCreationOrder } from '../../shared/changes/copying.ts';
import { writableAttributes } from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { SubtreeMember } from './subtrees.ts';

export const WHOLE_ENTRY = ['*', '+'];

/** Children first, and groups before their members: undo then brings the members back before the groups. */
export function deleteSteps(schema: Schema, members: SubtreeMember[], group: string = crypto.randomUUID()): Step[] {
  const all = new Set(members.map(({ traced }) => traced));
  const isInSubtree = ({ traced }: SubtreeMember): boolean =>
    (!!traced.parent && all.has(traced.parent)) || [...traced.children.values()].some((child) => all.has(child));
  return inCreationOrder(schema, members, ({ traced, onServer }) => ({
    dn: traced.dn,
    attributes: onServer?.attributes ?? [],
  }))
    .reverse()
    .map((member) => ({
      id: crypto.randomUUID(),
      change: { kind: 'delete', dn: member.traced.dn },
      seen: member.onServer ? writableAttributes(schema, member.onServer) : [],
      group: isInSubtree(member) ? group : undefined,
    }));
}
