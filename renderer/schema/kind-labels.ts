import type { SchemaKind } from '../../shared/schema/definition.ts';

export const KIND_LABELS: Record<SchemaKind, { one: string; many: string }> = {
  objectClasses: { one: 'Object class', many: 'Object classes' },
  attributeTypes: { one: 'Attribute type', many: 'Attribute types' },
  matchingRules: { one: 'Matching rule', many: 'Matching rules' },
  matchingRuleUse: { one: 'Matching rule use', many: 'Matching rule uses' },
  ldapSyntaxes: { one: 'Syntax', many: 'Syntaxes' },
  nameForms: { one: 'Name form', many: 'Name forms' },
  dITStructureRules: { one: 'DIT structure rule', many: 'DIT structure rules' },
  dITContentRules: { one: 'DIT content rule', many: 'DIT content rules' },
};
