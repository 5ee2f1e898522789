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

export const and = (...filters: Filter[]): Filter => ({ kind: 'and', filters });
export const not = (filter: Filter): Filter => ({ kind: 'not', filter });

/** One filter needs no group around it. */
export const grouped = (kind: 'and' | 'or', filters: Filter[]): Filter =>
  filters.length === 1 && filters[0] ? filters[0] : { kind, filters };

/** The matching rules that Active Directory brought in ([MS-ADTS] 3.1.1.3.4.4). */
export const NAMED_RULES = {
  allBits: '1.2.840.113556.1.4.803',
  anyBit: '1.2.840.113556.1.4.804',
  inChain: '1.2.840.113556.1.4.1941',
};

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

export function escapeValue(value: Uint8Array | undefined): string {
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
