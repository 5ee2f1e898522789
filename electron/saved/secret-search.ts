import type { StoredSearch } from '../../shared/api/saved.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { withoutSecretAssertions } from '../log/shell-command.ts';

/** Whether it compares a password with a value. Asking only whether there is one gives nothing away. */
export function isSecretSearch({ request: { filter, controls = '' } }: StoredSearch): boolean {
  const parsed = parseFilter(filter);
  return (
    formatFilter(withoutSecretAssertions(parsed)) !== formatFilter(parsed) ||
    // A control can carry a filter of its own.
    controls.split(/[^\w.-]+/).some(isPasswordAttribute)
  );
}
