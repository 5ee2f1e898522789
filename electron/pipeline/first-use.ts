import { isMembership } from '../../shared/changes/copying.ts';
import { writtenAttributes } from '../../shared/changes/secrets.ts';
import { namingTypes } from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import { present } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { contextAround, namingContexts } from '../../shared/ldap/root-dse.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { readEach, type Work, type WriteTarget } from './work.ts';

/** A presence filter also matches subtypes and options, so one entry may not have the attribute itself. */
const SAMPLE_SIZE = 5;

export interface FirstUse {
  name: string;
  /** The attribute and its database. */
  key: string;
  /** False for what an overlay may store along with the step. */
  isCertain: boolean;
}

function storedAttributes(schema: Schema, step: Step, base: string): FirstUse[] {
  const written = writtenAttributes(step)
    .filter((each) => each.values.length > 0 && !('operation' in each && each.operation === 'delete'))
    .map(({ description }) => description);
  const byOverlays = [
    ...(written.some(isMembership) ? ['memberOf'] : []),
    ...(written.some(isPasswordAttribute) ? ['pwdChangedTime'] : []),
  ];
  // What the schema lacks is refused before it reaches the database.
  return [...written, ...namingTypes(step.change), ...byOverlays]
    .filter((name) => schema.attributeType(name))
    .map((name) => ({ name, key: `${schema.attributeKey(name)} ${base}`, isCertain: !byOverlays.includes(name) }));
}

/**
 * For each step, the attributes that it would store and that no entry of its database is seen to have.
 *
 * OpenLDAP 2.5.13 numbers an attribute when it first stores one. If that happens in a no-op add or in a transaction
 * that fails, it forgets the number on disk but not in memory, and entries written with it later cannot be read again.
 */
export async function firstUses(
  { directory, schema }: WriteTarget,
  steps: readonly Step[],
  work: Work,
): Promise<Map<Step, FirstUse[]>> {
  const contexts = namingContexts(directory.rootDse);
  const search = async (base: string, name: string): Promise<boolean> => {
    let isFound = false;
    await directory.search(
      { base, scope: 'sub', filter: present(name), attributes: [name], sizeLimit: SAMPLE_SIZE },
      (batch) => {
        isFound ||= batch.some((found) => findValues(schema, found.decode(), name).length > 0);
      },
      work.signal,
    );
    return isFound;
  };
  const questions = new Map<string, { base: string; name: string }>();
  const stored = steps.map((step): [Step, FirstUse[]] => {
    const { dn } = step.change;
    const base = (contexts.length === 1 ? contexts[0] : contextAround(directory.rootDse, dn)) ?? dn;
    const attributes = storedAttributes(schema, step, base);
    for (const { key, name } of attributes) if (!questions.has(key)) questions.set(key, { base, name });
    return [step, attributes];
  });
  const unused = new Set<string>();
  await readEach(work, 'Checking attributes', [...questions], async ([key, { base, name }]) => {
    if (!(await search(base, name))) unused.add(key);
  });
  const uses = stored.map(([step, all]) => [step, all.filter(({ key }) => unused.has(key))] as const);
  return new Map(uses.filter(([, first]) => first.length > 0));
}
