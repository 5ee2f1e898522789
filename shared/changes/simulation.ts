import type { Change } from '../ldap/change.ts';
import { firstRdn } from '../ldap/dn.ts';
import type { Attribute, Entry } from '../ldap/entry.ts';
import { findValues } from '../schema/attribute-values.ts';
import type { Schema } from '../schema/schema.ts';
import type { NameTrace, TracedEntry, TracedStep } from './name-trace.ts';
import { project } from './projection.ts';
import type { Step } from './step.ts';

export interface SimulatedStep extends TracedStep {
  /** Absent where there is no such entry. */
  before?: Entry;
  after?: Entry;
}

export interface Simulation {
  steps: SimulatedStep[];
  /** An entry after the last step, under its last name. */
  finalState(entry: TracedEntry): Entry | undefined;
}

/** Plays the traced steps on the entries that `initial` gives. */
export function simulate(
  schema: Schema,
  trace: NameTrace,
  initial: (entry: TracedEntry) => Entry | undefined,
): Simulation {
  const states = new Map<TracedEntry, Entry | undefined>();
  const stateOf = (entry: TracedEntry): Entry | undefined => (states.has(entry) ? states.get(entry) : initial(entry));
  const steps = trace.steps.map((traced): SimulatedStep => {
    const { change } = traced.step;
    const state = stateOf(traced.entry);
    const before = state && { ...state, dn: change.dn };
    const exists = change.kind === 'add' || (before && change.kind !== 'delete');
    const after = exists ? project(schema, before ?? { dn: change.dn, attributes: [] }, [change]) : undefined;
    states.set(traced.entry, after);
    return { ...traced, before, after };
  });
  return {
    steps,
    finalState: (entry) => {
      const state = stateOf(entry);
      return state && { ...state, dn: entry.dn };
    },
  };
}

/** What recorded steps know of an entry as it was before all of them. */
export function recordedState(schema: Schema, entry: TracedEntry): Entry | undefined {
  if (entry.isNew || entry.origin === undefined) return undefined;
  const seen = new Map(
    entry.steps.flatMap((step) => step.seen).map((each) => [schema.attributeKey(each.description), each]),
  );
  return { dn: entry.origin, attributes: [...seen.values()].filter(({ values }) => values.length > 0) };
}

export function distinctAttributes(schema: Schema, descriptions: string[]): string[] {
  return [...new Map(descriptions.map((description) => [schema.attributeKey(description), description])).values()];
}

export function namingTypes(change: Change): string[] {
  return change.kind === 'rename'
    ? [change.dn, change.newRdn].flatMap((dn) => firstRdn(dn).avas.map(({ type }) => type))
    : [];
}

/** The attributes that a modify or a rename changes. */
export function touchedAttributes(schema: Schema, { change, withheld = [] }: Step): string[] {
  const modified =
    change.kind === 'modify' ? [...change.modifications.map(({ description }) => description), ...withheld] : [];
  return distinctAttributes(schema, [...modified, ...namingTypes(change)]);
}

/** One for each description, with no values where the entry has none. */
export const pickAttributes = (schema: Schema, entry: Pick<Entry, 'attributes'>, descriptions: string[]): Attribute[] =>
  descriptions.map((description) => ({ description, values: findValues(schema, entry, description) }));

/** What a client wrote, and could write again. */
export const writableAttributes = (schema: Schema, entry: Entry): Attribute[] =>
  entry.attributes.filter(({ description }) => !schema.managesEntries || !schema.isServerKept(description));
