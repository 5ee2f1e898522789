import type { TypedEntryRequest, ValueCheck } from '../../shared/api/entry-types.ts';
import type { Step } from '../../shared/changes/step.ts';
import type { EntryType, TypeField, TypeRelation } from '../../shared/entry-types/entry-type.ts';
import {
  fieldFault,
  fieldFor,
  formFields,
  isMembership,
  rdnFor,
  uniqueRule,
  uniqueRules,
} from '../../shared/entry-types/type-values.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import type { AddChange, Modification } from '../../shared/ldap/change.ts';
import { inputError } from '../../shared/problem.ts';
import { findValues, underOneName } from '../../shared/schema/attribute-values.ts';
import { withAccountAction } from '../accounts/account-staging.ts';
import { withPasswords } from '../accounts/password-staging.ts';
import type { Connection } from '../connections/connection.ts';
import { planMembership } from '../groups/membership-plan.ts';
import { contextOf, findHolders } from '../pipeline/uniqueness.ts';
import type { Work } from '../pipeline/work.ts';
import { newEntryStep } from '../staging/subtree-operations.ts';
import { patternFaults } from './patterns.ts';

/** Whether the values match the pattern, and whether another entry, on the server or staged, has one that must be unique. */
export async function checkValues(
  connection: Connection,
  { type, field, parent, texts }: { type: EntryType; field: TypeField; parent: string; texts: string[] },
  work: Work,
): Promise<ValueCheck> {
  const [mismatch] = patternFaults(field, texts).values();
  if (mismatch || !field.isUnique) return { fault: mismatch };
  const { trace } = connection.staging;
  const base = contextOf(connection, parent);
  const holders = await findHolders(connection, trace, base, uniqueRule(type, field), texts.map(toBytes), work);
  const [fault] = texts.flatMap((text) =>
    holders.of(toBytes(text)).map(({ dn }) => `${field.label} “${text}” is taken by ${dn}`),
  );
  return { fault, isTaken: !!fault, doubt: holders.doubt };
}

async function addingStep(connection: Connection, request: TypedEntryRequest, work: Work): Promise<Step> {
  const { type, parent, related, photo } = request;
  const { schema, staging } = connection;
  const values = new Map(request.values);
  const attributes = [{ description: 'objectClass', values: type.classes.map(toBytes) }];
  for (const field of formFields(type)) {
    const texts = values.get(field.attribute) ?? [];
    const fault =
      fieldFault(schema, field, texts) ?? (await checkValues(connection, { type, field, parent, texts }, work)).fault;
    if (fault) throw inputError(`${fault}.`);
    attributes.push({ description: field.attribute, values: texts.map(toBytes) });
  }
  for (const [index, relation] of type.relations.entries()) {
    if (fieldFor(type, relation)) continue;
    const { label, holder, attribute, key, isRequired } = relation;
    const others = related[index] ?? [];
    if (isRequired && others.length === 0) throw inputError(`${label} needs at least one entry.`);
    const texts = others.map((other) => (key ? (other.key ?? '') : staging.trace.resolve(other.dn).dn));
    if (holder === 'this') attributes.push({ description: attribute, values: texts.map(toBytes) });
  }
  if (photo) attributes.push({ description: photo.description, values: [photo.value] });
  const rdn = rdnFor(type, values);
  if (!rdn) throw inputError('The entry has no name.', `Give ${type.namingAttribute} a value.`);
  const step = await newEntryStep(connection, { rdn, parent, attributes: underOneName(schema, attributes) });
  return { ...step, unique: uniqueRules(type) };
}

/** The staged steps, with the members added to the groups. */
export async function withMemberships(
  connection: Connection,
  label: string,
  groups: string[],
  members: string[],
  work: Work,
): Promise<Step[]> {
  const plan = await planMembership(connection, { action: 'add', listed: 'groups', lines: groups }, members, work);
  const refused = plan.rows.find(({ status }) => status !== 'found' && status !== 'unchanged');
  if (refused) throw inputError(`${label}: ${refused.line} cannot take this entry. ${refused.note}.`);
  return plan.steps();
}

/** The staged steps, and after them those that make the `others` refer to the new entry. */
async function withReferences(
  connection: Connection,
  added: AddChange,
  relation: TypeRelation,
  others: string[],
  work: Work,
): Promise<Step[]> {
  const { schema, staging } = connection;
  const { label, attribute, key } = relation;
  if (isMembership(relation)) return withMemberships(connection, label, others, [added.dn], work);
  const [value] = key ? findValues(schema, added, key) : [toBytes(added.dn)];
  if (!value) throw inputError(`${label} refers to this entry by ${key}, which is empty.`);
  const modifications: Modification[] = [{ operation: 'add', description: attribute, values: [value] }];
  const referring = (dn: string): Step => ({
    id: crypto.randomUUID(),
    change: { kind: 'modify', dn: staging.trace.resolve(dn).dn, modifications },
    seen: [],
  });
  return [...staging.steps, ...others.map(referring)];
}

/** The staged steps with the new entry, its password, and the other entries' references to it. */
export async function withTypedEntry(
  connection: Connection,
  request: TypedEntryRequest,
  work: Work,
): Promise<{ dn: string; steps: readonly Step[] }> {
  const { type, related, password } = request;
  const { staging, schema } = connection;
  const step = await addingStep(connection, request, work);
  const added = step.change as AddChange;
  const stages = [async () => [...staging.steps, step]];
  if (password) stages.push(async () => (await withPasswords(connection, [added.dn], password, work)).steps);
  if (password?.method === 'unicode-pwd' && schema.isActiveDirectory)
    stages.push(async () => (await withAccountAction(connection, [added.dn], 'enable', work)).steps);
  for (const [index, relation] of type.relations.entries()) {
    const others = (related[index] ?? []).map(({ dn }) => dn);
    if (relation.holder === 'other' && others.length > 0)
      stages.push(() => withReferences(connection, added, relation, others, work));
  }
  return { dn: added.dn, steps: await staging.inStages(stages) };
}
