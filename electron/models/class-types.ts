import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { typeFromClasses } from '../../shared/entry-types/type-from-classes.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import type { Schema } from '../../shared/schema/schema.ts';

/** A type with no rules but the schema's. Several classes make one type, which is named after the first. */
export function typeOfClasses(schema: Schema, classes: string[], base: string): EntryType {
  parseDn(base);
  const type = typeFromClasses(schema, classes, base);
  const name = type.classes[0] ?? type.name;
  const fields = type.fields.map((field) => ({ ...field, isUnique: false, pattern: undefined, default: undefined }));
  return { ...type, name, plural: name.endsWith('s') ? name : `${name}s`, fields };
}
