import type { Schema } from '../schema/schema.ts';
import { NameTrace } from './name-trace.ts';
import { project } from './projection.ts';
import { pickAttributes } from './simulation.ts';
import type { Step } from './step.ts';

/** The steps that are left once those in `appliedIds` are on the server, expecting what these have made. */
export function remainingSteps(schema: Schema, steps: readonly Step[], appliedIds: ReadonlySet<string>): Step[] {
  return new NameTrace(schema, steps).steps.flatMap(({ step, entry }) => {
    if (appliedIds.has(step.id)) return [];
    const applied = entry.steps.filter(({ id }) => appliedIds.has(id)).map(({ change }) => change);
    if (applied.length === 0 || step.seen.length === 0) return step;
    const now = project(schema, { dn: step.change.dn, attributes: step.seen }, applied);
    const names = step.seen.map(({ description }) => description);
    return { ...step, seen: step.change.kind === 'delete' ? now.attributes : pickAttributes(schema, now, names) };
  });
}
