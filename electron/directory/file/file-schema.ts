import { withValues } from '../../../shared/changes/projection.ts';
import { typeOf } from '../../../shared/ldap/attribute-description.ts';
import { toBytes } from '../../../shared/ldap/bytes.ts';
import { type Entry, textsOf } from '../../../shared/ldap/entry.ts';
import { Schema } from '../../../shared/schema/schema.ts';
import { assumedAttributeType, assumedClass, standardSubschema } from '../../../shared/schema/standard-schema.ts';

/** A subschema entry, or OpenLDAP's cn=config form of one, which adds to the standard schema. */
export function schemaIn(entries: Entry[]): Entry | undefined {
  const has = (entry: Entry, pattern: RegExp): boolean =>
    entry.attributes.some(({ description }) => pattern.test(description));
  const subschema = entries.find((entry) => has(entry, /^attributeTypes$/i));
  const configured = entries.filter((entry) => has(entry, /^olc(AttributeTypes|ObjectClasses)$/i));
  if (subschema || configured.length === 0) return subschema;
  const standard = new Schema(standardSubschema());
  const definitions = (kind: 'attributeTypes' | 'objectClasses'): string[] =>
    configured
      .flatMap((entry) => textsOf(entry, `olc${kind}`))
      .map((text) => text.replace(/^\{\d+\}/, ''))
      .filter((text) => !standard.find(kind, /^\(\s*(\S+)/.exec(text)?.[1] ?? ''));
  return standardSubschema({
    attributeTypes: definitions('attributeTypes'),
    objectClasses: definitions('objectClasses'),
  });
}

const distinct = (names: string[]): string[] => [...new Map(names.map((name) => [name.toLowerCase(), name])).values()];

/** The loaded schema, else the file's own, else the standard one. Names that it lacks are assumed, so that they can be searched. */
export function schemaForFile(entries: Entry[], loaded?: Entry): Entry {
  const chosen = loaded ?? schemaIn(entries) ?? standardSubschema();
  const known = new Schema(chosen);
  const [descriptions, classes] = [new Set<string>(), new Set<string>()];
  for (const entry of entries) {
    for (const { description } of entry.attributes) descriptions.add(description);
    for (const name of textsOf(entry, 'objectClass')) classes.add(name);
  }
  // A file that is only a schema is shown as it is.
  if (entries.length === 1 && schemaIn(entries)) return chosen;
  const assumed = {
    attributeTypes: distinct([...descriptions].map(typeOf))
      .filter((name) => !known.attributeType(name) && !known.isOperational(name))
      .map(assumedAttributeType),
    objectClasses: distinct([...classes])
      .filter((name) => /^[\w.-]+$/.test(name) && !known.find('objectClasses', name))
      .map(assumedClass),
  };
  return Object.entries(assumed).reduce(
    (subentry, [kind, texts]) =>
      withValues(Schema.EMPTY, subentry, kind, [...textsOf(subentry, kind), ...texts].map(toBytes)),
    chosen,
  );
}
