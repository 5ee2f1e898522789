import type { SchemaKind } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { Suggestion } from '../ui/suggest-input.tsx';

export function namesOfKind(schema: Schema, kind: SchemaKind): Suggestion[] {
  const byName = new Map(
    schema.ofKind(kind).flatMap(({ names, description }) => names.map((name) => [name, description])),
  );
  return [...byName].map(([text, note]) => ({ text, note })).sort((a, b) => a.text.localeCompare(b.text));
}
