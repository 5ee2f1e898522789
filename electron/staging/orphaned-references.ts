import { dnInValue } from '../../shared/changes/moved-names.ts';
import { NameTrace } from '../../shared/changes/name-trace.ts';
import { hasEffect, writtenAttributes } from '../../shared/changes/secrets.ts';
import type { Step } from '../../shared/changes/step.ts';
import { isMemberUid, uidsOf } from '../../shared/groups/group-kinds.ts';
import { toText } from '../../shared/ldap/bytes.ts';
import { dnKey } from '../../shared/ldap/dn-comparison.ts';
import type { Attribute } from '../../shared/ldap/entry.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import type { Connection } from '../connections/connection.ts';
import { readIfExists } from '../directory/reading.ts';

/** The `left` steps, without the values that they add to refer to a staged new entry that is no longer among them. */
export async function withoutOrphanedReferences(
  connection: Connection,
  left: readonly Step[],
): Promise<readonly Step[]> {
  const { schema, directory, staging } = connection;
  const ids = new Set(left.map(({ id }) => id));
  const dropped = staging.trace.steps.filter(({ step }) => step.change.kind === 'add' && !ids.has(step.id));
  if (dropped.length === 0) return left;
  const keyOf = (description: string, value: Uint8Array): string =>
    isMemberUid(description)
      ? `uid ${toText(value)}`
      : schema.holdsDns(description)
        ? dnKey(dnInValue(value), schema)
        : '';
  const written = new Set(
    left
      .flatMap(writtenAttributes)
      .flatMap(({ description, values }) => values.map((value) => keyOf(description, value))),
  );
  const trace = new NameTrace(schema, left);
  const gone = new Set<string>();
  for (const {
    step: { change },
    entry,
  } of dropped) {
    const uids = change.kind === 'add' ? uidsOf(schema, change) : [];
    const keys = [dnKey(change.dn, schema), dnKey(entry.dn, schema), ...uids.map((uid) => `uid ${uid}`)];
    if (!keys.some((key) => written.has(key)) || trace.named(change.dn).isNew) continue;
    // Someone else may have added it meanwhile. Reverting must work without a link, though.
    if (entry.origin && (await readIfExists(directory, entry.origin, ['1.1']).catch(() => undefined))) continue;
    for (const key of keys) gone.add(key);
  }
  const isOrphan = (description: string, value: Uint8Array): boolean =>
    gone.size > 0 && gone.has(keyOf(description, value));
  const hasOrphan = ({ description, values }: Attribute): boolean =>
    values.some((value) => isOrphan(description, value));
  const cleaned = <Written extends Attribute>(attribute: Written): Written[] => {
    const values = attribute.values.filter((value) => !isOrphan(attribute.description, value));
    return values.length > 0 ? [{ ...attribute, values }] : [];
  };
  return left
    .map((step): Step => {
      const { change } = step;
      if (change.kind === 'add' && change.attributes.some(hasOrphan)) {
        const rest = { ...change, attributes: change.attributes.flatMap(cleaned) };
        return { ...step, change: rest, warnings: newWarnings(schema, undefined, rest) };
      }
      if (change.kind !== 'modify' || !change.modifications.some(hasOrphan)) return step;
      // Where the value takes the place of another, taking it out alone would leave a removal that nobody asked for.
      const isPaired = ({ description }: Attribute): boolean =>
        !!step.pairs?.some((pair) => pair.description === description);
      const modifications = change.modifications.flatMap((each) =>
        each.operation === 'add' && !isPaired(each) ? cleaned(each) : each,
      );
      return { ...step, change: { ...change, modifications } };
    })
    .filter(hasEffect);
}
