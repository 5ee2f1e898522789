import { type Definition, referencedKind } from './definition.ts';
import type { Schema } from './schema.ts';

export interface Usage {
  user: Definition;
  keyword: string;
}

/** Every definition that names `target`, and under which keyword. */
export function usagesOf(schema: Schema, target: Definition): Usage[] {
  return schema.definitions.flatMap((user) =>
    Object.entries(user.fields)
      .filter(([keyword]) => referencedKind(user.kind, keyword) === target.kind)
      .filter(([, references]) => references.some((reference) => schema.find(target.kind, reference) === target))
      .map(([keyword]) => ({ user, keyword })),
  );
}
