import { SearchFilter } from 'ldapts';
import type { Comparison, Filter } from '../../../shared/ldap/filter.ts';
import { boolean, octets, Tag, tlv } from './ber.ts';

const COMPARISON_TAGS: Record<Comparison, number> = {
  '=': SearchFilter.equalityMatch,
  '>=': SearchFilter.greaterOrEqual,
  '<=': SearchFilter.lessOrEqual,
  '~=': SearchFilter.approxMatch,
};

const optional = (value: string | Uint8Array | undefined, tag: number): Buffer[] =>
  value === undefined ? [] : [octets(value, tag)];

/** RFC 4511 section 4.5.1. */
export function encodeFilter(filter: Filter): Buffer {
  switch (filter.kind) {
    case 'and':
    case 'or':
      return tlv(SearchFilter[filter.kind], filter.filters.map(encodeFilter));
    case 'not':
      return tlv(SearchFilter.not, [encodeFilter(filter.filter)]);
    case 'present':
      return octets(filter.attribute, SearchFilter.present);
    case 'compare':
      return tlv(COMPARISON_TAGS[filter.comparison], [octets(filter.attribute), octets(filter.value)]);
    case 'substrings':
      return tlv(SearchFilter.substrings, [
        octets(filter.attribute),
        tlv(Tag.sequence, [
          ...optional(filter.initial, 0x80),
          ...filter.any.map((part) => octets(part, 0x81)),
          ...optional(filter.final, 0x82),
        ]),
      ]);
    case 'extensible':
      return tlv(SearchFilter.extensibleMatch, [
        ...optional(filter.rule, 0x81),
        ...optional(filter.attribute, 0x82),
        octets(filter.value, 0x83),
        ...(filter.dnAttributes ? [boolean(true, 0x84)] : []),
      ]);
  }
}
