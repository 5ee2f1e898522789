import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { project, sameValues } from '../../shared/changes/projection.ts';
import { withoutAttributes } from '../../shared/changes/secrets.ts';
import { distinctAttributes, writableAttributes } from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Schema } from '../../shared/schema/schema.ts';

export interface ValueConflict {
  kind: 'values';
  description: string;
  original: Uint8Array[];
  theirs: Uint8Array[];
  mine: Uint8Array[];
}

/** Another entry has a value that must be unique. */
export interface TakenValue {
  kind: 'taken';
  description: string;
  value: string;
  holder: string;
}

export type Conflict = ValueConflict | TakenValue | { kind: 'missing' | 'exists' | 'no-parent' | 'has-children' };

export function describeConflict(conflict: Conflict): string {
  switch (conflict.kind) {
    case 'values':
      return `Someone else changed ${conflict.description} since it was read.`;
    case 'taken':
      return `${conflict.description} “${conflict.value}” is taken by ${conflict.holder}. Edit this entry to give it another, or drop the change.`;
    case 'missing':
      return 'The entry does not exist.';
    case 'exists':
      return 'An entry with this name already exists.';
    case 'no-parent':
      return 'The parent entry does not exist.';
    case 'has-children':
      return 'There are entries below it that this set does not delete.';
  }
}

/** So that many steps on one large group compare it once. */
const foundSame = new WeakMap<Uint8Array[], Uint8Array[]>();

/** A modify rests on the attributes that it changes; a delete on all of them. */
export function valueConflicts(schema: Schema, step: Step, entry: TracedEntry, onServer: Entry): ValueConflict[] {
  const { change, seen, unknown = [] } = step;
  if (seen.length === 0 || change.kind === 'rename') return [];
  const isDelete = change.kind === 'delete';
  const watched = withoutAttributes(isDelete ? [...seen, ...writableAttributes(schema, onServer)] : seen, unknown);
  return distinctAttributes(
    schema,
    watched.map(({ description }) => description),
  ).flatMap((description): ValueConflict[] => {
    const [original, theirs] = [
      findValues(schema, { attributes: seen }, description),
      findValues(schema, onServer, description),
    ];
    if (foundSame.get(original) === theirs || sameValues(original, theirs)) {
      foundSame.set(original, theirs);
      return [];
    }
    const changes = entry.steps.slice(0, entry.steps.indexOf(step) + 1).map((each) => each.change);
    const mine = isDelete
      ? []
      : findValues(schema, project(schema, { dn: change.dn, attributes: seen }, changes), description);
    return [{ kind: 'values', description, original, theirs, mine }];
  });
}
