/** The eight kinds of RFC 4512 section 4.2, by the name of the subschema attribute that holds them. */
export const SCHEMA_KINDS = [
  'objectClasses',
  'attributeTypes',
  'matchingRules',
  'matchingRuleUse',
  'ldapSyntaxes',
  'nameForms',
  'dITStructureRules',
  'dITContentRules',
] as const;

export type SchemaKind = (typeof SCHEMA_KINDS)[number];

export interface Definition {
  kind: SchemaKind;
  /** For a DIT structure rule, its rule number. */
  oid: string;
  names: string[];
  description?: string;
  /** Every other keyword, in upper case, with its values; a flag has none. */
  fields: Record<string, string[]>;
  raw: string;
  warnings: string[];
}

export const definitionName = (definition: Definition): string =>
  definition.names[0] ?? (definition.kind === 'ldapSyntaxes' ? definition.description : undefined) ?? definition.oid;

/** The kind of definition that the values of a keyword name, if they name any. */
export function referencedKind(kind: SchemaKind, keyword: string): SchemaKind | undefined {
  return keyword === 'SUP' ? kind : REFERENCED_KINDS.get(keyword);
}

const REFERENCED_KINDS = new Map<string, SchemaKind>([
  ['MUST', 'attributeTypes'],
  ['MAY', 'attributeTypes'],
  ['NOT', 'attributeTypes'],
  ['APPLIES', 'attributeTypes'],
  ['EQUALITY', 'matchingRules'],
  ['ORDERING', 'matchingRules'],
  ['SUBSTR', 'matchingRules'],
  ['SYNTAX', 'ldapSyntaxes'],
  ['AUX', 'objectClasses'],
  ['OC', 'objectClasses'],
  ['FORM', 'nameForms'],
]);

/** A syntax may carry a suggested length: `1.3.6.1.4.1.1466.115.121.1.15{256}`. */
export const withoutLength = (reference: string): string => reference.replace(/\{\d*\}$/, '');
