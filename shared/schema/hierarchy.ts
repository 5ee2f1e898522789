import { type Definition, definitionName } from './definition.ts';
import type { Schema } from './schema.ts';

export const byName = (a: Definition, b: Definition): number =>
  definitionName(a).localeCompare(definitionName(b), 'en', { numeric: true });

export interface ClassHierarchy {
  roots: Definition[];
  /** A class with several superiors is listed under each. */
  subclassesOf(definition: Definition): Definition[];
}

export function classHierarchy(schema: Schema): ClassHierarchy {
  const roots: Definition[] = [];
  const subclasses = new Map<Definition, Definition[]>();
  for (const definition of schema.ofKind('objectClasses').sort(byName)) {
    // A superior that descends from the class itself would make the tree endless.
    const superiors = schema.superiors(definition).filter((each) => !schema.lineage(each).includes(definition));
    if (superiors.length === 0) roots.push(definition);
    for (const superior of superiors) subclasses.set(superior, [...(subclasses.get(superior) ?? []), definition]);
  }
  return { roots, subclassesOf: (definition) => subclasses.get(definition) ?? [] };
}

export interface BranchPosition {
  /** Below all of the class's superiors. */
  row: number;
  /** A class shares it with its first superior; each further superior starts a column of its own. */
  column: number;
}

export function layOutBranch(schema: Schema, definition: Definition): Map<Definition, BranchPosition> {
  const columns = new Map<Definition, number>();
  const place = (each: Definition, column: number): void => {
    columns.set(each, column);
    for (const [index, superior] of schema.superiors(each).entries()) {
      if (!columns.has(superior)) place(superior, index === 0 ? column : Math.max(...columns.values()) + 1);
    }
  };
  place(definition, 0);
  const positions = new Map<Definition, BranchPosition>();
  for (const each of schema.lineage(definition)) {
    const row = Math.max(-1, ...schema.superiors(each).map((superior) => positions.get(superior)?.row ?? -1)) + 1;
    positions.set(each, { row, column: columns.get(each) ?? 0 });
  }
  return positions;
}
