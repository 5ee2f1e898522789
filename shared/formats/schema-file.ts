import { type Definition, definitionName, SCHEMA_KINDS } from '../schema/definition.ts';
import type { Schema } from '../schema/schema.ts';
import { formatLdifEntry, LDIF_VERSION_LINE } from './ldif-writer.ts';

export const SCHEMA_FORMATS = ['ldif', 'json'] as const;
export type SchemaFormat = (typeof SCHEMA_FORMATS)[number];

const toJson = ({ oid, names, description, fields, raw }: Definition): object => ({
  oid,
  names,
  description: description ?? null,
  fields,
  raw,
});

export function formatSchema(schema: Schema, format: SchemaFormat): string {
  if (format === 'ldif') return LDIF_VERSION_LINE + formatLdifEntry(schema.subentry);
  const kinds = Object.fromEntries(SCHEMA_KINDS.map((kind) => [kind, schema.ofKind(kind).map(toJson)]));
  const warnings = schema.definitions.flatMap((definition) =>
    definition.warnings.map((message) => ({ kind: definition.kind, name: definitionName(definition), message })),
  );
  return `${JSON.stringify({ ...kinds, warnings }, null, 2)}\n`;
}
