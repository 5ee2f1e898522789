import { projectTarget } from '../../shared/changes/edit-staging.ts';
import { dnInValue } from '../../shared/changes/moved-names.ts';
import { NameTrace, type TracedEntry } from '../../shared/changes/name-trace.ts';
import { project } from '../../shared/changes/projection.ts';
import { hasEffect, writtenAttributes } from '../../shared/changes/secrets.ts';
import type { Step } from '../../shared/changes/step.ts';
import { isMemberUid, lostUids, uidsOf } from '../../shared/groups/group-kinds.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import { type RenameChange, renamedDn } from '../../shared/ldap/change.ts';
import { dnKey } from '../../shared/ldap/dn-comparison.ts';
import type { Attribute, Entry } from '../../shared/ldap/entry.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { Connection } from '../connections/connection.ts';
import { readIfExists } from '../directory/reading.ts';

// Staged values that refer to a staged new entry share its fate. Left behind, they could name somebody else.

/** By `referenceKey`: what takes the place of a reference, or nothing. */
type Successors = Map<string, string | undefined>;

const uidKey = (uid: string): string => `uid ${uid}`;

function referenceKey(schema: Schema, description: string, value: Uint8Array): string {
  if (isMemberUid(description)) return uidKey(toText(value));
  return schema.holdsDns(description) ? dnKey(dnInValue(value), schema) : '';
}

function withSuccessors(schema: Schema, steps: readonly Step[], successors: Successors): readonly Step[] {
  if (successors.size === 0) return steps;
  const isAffected = ({ description, values }: Attribute): boolean =>
    values.some((value) => successors.has(referenceKey(schema, description, value)));
  const followed = <Written extends Attribute>(attribute: Written): Written[] => {
    const values = attribute.values.flatMap((value) => {
      const key = referenceKey(schema, attribute.description, value);
      const successor = successors.get(key);
      return successor ? [toBytes(successor)] : successors.has(key) ? [] : [value];
    });
    return values.length > 0 ? [{ ...attribute, values }] : [];
  };
  const rewritten = (step: Step): Step => {
    const { change, pairs = [] } = step;
    if (change.kind === 'add') {
      const added = { ...change, attributes: change.attributes.flatMap(followed) };
      return { ...step, change: added, warnings: newWarnings(schema, undefined, added) };
    }
    if (change.kind !== 'modify') return step;
    // Where the value takes the place of another, taking it out alone would leave a removal that nobody asked for.
    const modifications = change.modifications.flatMap((each) =>
      each.operation === 'add' && !pairs.some(({ description }) => description === each.description)
        ? followed(each)
        : each,
    );
    return { ...step, change: { ...change, modifications } };
  };
  return steps.map((step) => (writtenAttributes(step).some(isAffected) ? rewritten(step) : step)).filter(hasEffect);
}

/** The `left` steps, without their references to the staged new entries that are no longer among them. */
export async function withoutOrphanedReferences(
  connection: Connection,
  left: readonly Step[],
): Promise<readonly Step[]> {
  const { schema, directory, staging } = connection;
  const ids = new Set(left.map(({ id }) => id));
  const dropped = staging.trace.steps.filter(({ step }) => step.change.kind === 'add' && !ids.has(step.id));
  if (dropped.length === 0) return left;
  const written = new Set(
    left
      .flatMap(writtenAttributes)
      .flatMap(({ description, values }) => values.map((value) => referenceKey(schema, description, value))),
  );
  const trace = new NameTrace(schema, left);
  const gone: Successors = new Map();
  for (const { step, entry } of dropped) {
    const { dn } = step.change;
    const uids = uidsOf(schema, { dn, attributes: writtenAttributes(step) });
    const keys = [dnKey(dn, schema), dnKey(entry.dn, schema), ...uids.map(uidKey)];
    if (!keys.some((key) => written.has(key)) || trace.named(dn).isNew) continue;
    // A file may add an entry that is there already, and mean that one. Reverting must work without a link, though.
    if (!step.unique && entry.origin && (await readIfExists(directory, entry.origin, ['1.1']).catch(() => undefined)))
      continue;
    for (const key of keys) gone.set(key, undefined);
  }
  return withSuccessors(schema, left, gone);
}

const uidSuccessors = (schema: Schema, before: Entry, after: Entry): Successors =>
  new Map(
    lostUids(schema, before, after).map((uid) => [
      uidKey(uid),
      lostUids(schema, after, before)[0] ?? uidsOf(schema, after)[0],
    ]),
  );

/** The `edited` steps, in which memberUid values follow the uid of `traced` if that entry is new. */
export function withUidFollowed({ schema }: Connection, traced: TracedEntry, edited: readonly Step[]): readonly Step[] {
  if (!traced.isNew) return edited;
  const after = projectTarget({ schema, traced: new NameTrace(schema, edited).named(traced.dn) });
  return withSuccessors(schema, edited, uidSuccessors(schema, projectTarget({ schema, traced }), after));
}

/**
 * The staged steps with a type's new entry added under its new name at once, since its first name may be taken.
 * Undefined where other steps rest on the order of names, so that the rename must be a step.
 */
export function withNewEntryRenamed(
  { schema, staging }: Connection,
  traced: TracedEntry,
  rename: RenameChange,
): readonly Step[] | undefined {
  const [first, ...later] = traced.steps;
  const dn = renamedDn(rename);
  const isAlone =
    later.every(({ change }) => change.kind === 'modify') &&
    staging.trace.steps.every(
      ({ step, entry }) => entry === traced || (step.change.kind !== 'rename' && !entry.path.includes(traced)),
    );
  const isFree = staging.trace.named(dn).path.every((each) => each.steps.length === 0 || traced.path.includes(each));
  if (first?.change.kind !== 'add' || !first.unique || !isAlone || !isFree) return undefined;
  const after = { ...project(schema, first.change, [rename]), dn };
  const renamed = staging.steps.map((step): Step => {
    if (step === first)
      return { ...step, change: { kind: 'add', ...after }, warnings: newWarnings(schema, undefined, after) };
    return later.includes(step) ? { ...step, change: { ...step.change, dn } } : step;
  });
  return withSuccessors(schema, renamed, uidSuccessors(schema, first.change, after).set(dnKey(traced.dn, schema), dn));
}
