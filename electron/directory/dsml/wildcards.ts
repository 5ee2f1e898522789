import { LkupError, toProblem } from '../../../shared/problem.ts';
import { definitionName } from '../../../shared/schema/definition.ts';
import { SchemaSource } from '../../schema/schema-source.ts';
import type { Directory } from '../directory.ts';

// The OASIS schema allows only real attribute names in a search, so a gateway that validates refuses `*` and `+`.

/** The names that each stands for. */
export type Wildcards = Record<'*' | '+', string[]>;

const VALID_NAME = /^[a-z][a-z\d-]*$/i;

export const isWildcard = (name: string): name is keyof Wildcards => name === '*' || name === '+';

export async function readWildcards(directory: Directory): Promise<Wildcards> {
  const schema = await new SchemaSource(directory).load().catch((error) => {
    const problem = toProblem(error);
    const lead = 'The gateway wants each attribute asked for by name, so lkup needs the schema.';
    throw new LkupError({ ...problem, message: `${lead} ${problem.message}` });
  });
  const wildcards: Wildcards = { '*': [], '+': [] };
  for (const definition of schema.ofKind('attributeTypes')) {
    const name = definitionName(definition);
    wildcards[schema.attributeType(name)?.operational ? '+' : '*'].push(VALID_NAME.test(name) ? name : definition.oid);
  }
  return wildcards;
}

export function spelledOut(attributes: string[], wildcards?: Wildcards): string[] {
  if (!wildcards) return attributes;
  if (attributes.every((name) => name === '*')) return [];
  return [...new Set(attributes.flatMap((name) => (isWildcard(name) ? wildcards[name] : name)))];
}
