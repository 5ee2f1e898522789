import { equals, type Filter } from '../ldap/filter.ts';
import { parseFilter } from '../ldap/filter-parser.ts';
import type { EntryType } from './entry-type.ts';

/** What the entries of a type match. */
export function typeFilter({ filter, classes }: Pick<EntryType, 'filter' | 'classes'>): Filter {
  if (filter?.trim()) return parseFilter(filter.trim());
  const filters = classes.map((name) => equals('objectClass', name));
  return filters.length === 1 && filters[0] ? filters[0] : { kind: 'and', filters };
}
