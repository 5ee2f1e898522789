import { escapeBytes, toBytes, toExactText } from './bytes.ts';

export type Comparison = '=' | '>=' | '<=' | '~=';

/** RFC 4511 section 4.5.1.7. */
export type Filter =
  | { kind: 'and' | 'or'; filters: Filter[] }
  | { kind: 'not'; filter: Filter }
  | { kind: 'present'; attribute: string }
  | { kind: 'compare'; attribute: string; comparison: Comparison; value: Uint8Array }
  | { kind: 'substrings'; attribute: string; initial?: Uint8Array; any: Uint8Array[]; final?: Uint8Array }
  | { kind: 'extensible'; attribute?: string; rule?: string; dnAttributes: boolean; value: Uint8Array };

export const present = (attribute: string): Filter => ({ kind: 'present', attribute });
export const EVERY_ENTRY = present('objectClass');

export function equals(attribute: string, value: string | Uint8Array): Filter {
  return { kind: 'compare', attribute, comparison: '=', value: typeof value === 'string' ? toBytes(value) : value };
}

/** The filter for values that had wildcards between them. */
export function wildcardFilter(attribute: string, parts: Uint8Array[]): Filter {
  const [initial = new Uint8Array(), ...rest] = parts;
  const final = rest.pop();
  if (!final) return equals(attribute, initial);
  if (parts.every((part) => part.length === 0)) return present(attribute);
  return {
    kind: 'substrings',
    attribute,
    initial: initial.length > 0 ? initial : undefined,
    any: rest.filter((part) => part.length > 0),
    final: final.length > 0 ? final : undefined,
  };
}

function escapeValue(value: Uint8Array | undefined): string {
  if (!value) return '';
  return (
    toExactText(value)?.replace(/[()*\\\p{Cc}]/gu, (special) => escapeBytes(toBytes(special))) ?? escapeBytes(value)
  );
}

/** RFC 4515. */
export function formatFilter(filter: Filter): string {
  switch (filter.kind) {
    case 'and':
    case 'or':
      return `(${filter.kind === 'and' ? '&' : '|'}${filter.filters.map(formatFilter).join('')})`;
    case 'not':
      return `(!${formatFilter(filter.filter)})`;
    case 'present':
      return `(${filter.attribute}=*)`;
    case 'compare':
      return `(${filter.attribute}${filter.comparison}${escapeValue(filter.value)})`;
    case 'substrings':
      return `(${filter.attribute}=${[filter.initial, ...filter.any, filter.final].map(escapeValue).join('*')})`;
    case 'extensible': {
      const rule = filter.rule ? `:${filter.rule}` : '';
      return `(${filter.attribute ?? ''}${filter.dnAttributes ? ':dn' : ''}${rule}:=${escapeValue(filter.value)})`;
    }
  }
}
