import type { Filter } from '../ldap/filter.ts';
import type { Schema } from './schema.ts';

const NEEDED_RULES = { '=': 'EQUALITY', '>=': 'ORDERING', '<=': 'ORDERING', '~=': undefined };
const RULE_WORDS: Record<string, string> = {
  EQUALITY: 'by value',
  ORDERING: 'by order',
  SUBSTR: 'by a part of its value',
};

export function lacksRule(schema: Schema, attribute: string, keyword: string): boolean {
  const definition = schema.find('attributeTypes', attribute.split(';')[0] ?? '');
  return !!definition && schema.publishesMatchingRules && !schema.inherited(definition, keyword);
}

/** Parts that a server takes as Undefined: they match nothing, and it does not say so (RFC 4511 section 4.5.1.7). */
export function filterWarnings(schema: Schema, filter: Filter): string[] {
  if ('filters' in filter) return [...new Set(filter.filters.flatMap((each) => filterWarnings(schema, each)))];
  if (filter.kind === 'not') return filterWarnings(schema, filter.filter);
  const { attribute } = filter;
  if (attribute === undefined || schema.definitions.length === 0 || schema.isOperational(attribute)) return [];
  if (!schema.attributeType(attribute))
    return [`The schema has no attribute ${attribute}, so that part may match nothing.`];
  const keyword =
    filter.kind === 'substrings' ? 'SUBSTR' : filter.kind === 'compare' ? NEEDED_RULES[filter.comparison] : undefined;
  return keyword && lacksRule(schema, attribute, keyword)
    ? [`The schema has no rule to match ${attribute} ${RULE_WORDS[keyword]}, so that part may match nothing.`]
    : [];
}
