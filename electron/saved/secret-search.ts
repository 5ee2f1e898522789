import type { StoredSearch } from '../../shared/api/saved.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { holdsPassword, isPasswordAttribute } from '../../shared/ldap/passwords.ts';

/** A control can carry a filter of its own. */
export const isSecretSearch = ({ request: { filter, controls = '' } }: StoredSearch): boolean =>
  holdsPassword(parseFilter(filter)) || controls.split(/[^\w.-]+/).some(isPasswordAttribute);
