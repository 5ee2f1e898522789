import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import type { FieldValues } from '../../shared/entry-types/type-values.ts';
import { toText } from '../../shared/ldap/bytes.ts';
import type { Attribute, Entry } from '../../shared/ldap/entry.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Connection } from '../connections/connection.ts';

export interface Row {
  line: number;
  /** Unknown while it rests on a number that is yet to be given. */
  dn?: string;
  attributes: Attribute[];
  /** The groups to join, as the file names them until `resolveRelations` gives their DNs. */
  groups: { column: string; text: string }[];
  current?: Entry;
}

export type Fault = { line: number; text: string };

export function valuesIn({ schema }: Connection, { fields }: EntryType, attributes: Attribute[]): FieldValues {
  const pairs = fields.map(
    ({ attribute }) => [attribute, findValues(schema, { attributes }, attribute).map(toText)] as const,
  );
  return new Map(pairs.filter(([, texts]) => texts.length > 0));
}
