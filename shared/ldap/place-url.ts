import { inputError } from '../problem.ts';
import type { Filter } from './filter.ts';
import { parseFilter } from './filter-parser.ts';
import { isPasswordAttribute } from './passwords.ts';
import { formatLdapUrl, type LdapUrl, parseLdapUrl } from './url.ts';

function holdsPassword(filter: Filter): boolean {
  if ('filters' in filter) return filter.filters.some(holdsPassword);
  if (filter.kind === 'not') return holdsPassword(filter.filter);
  return filter.kind !== 'present' && isPasswordAttribute(filter.attribute ?? '');
}

/**
 * The URL of an entry or a search. It names no account. A file or a gateway has no LDAP address,
 * so its URL has no host, which leaves the server to the reader (RFC 4516 section 2).
 */
export function placeUrl(
  server: { url: string; startTls: boolean },
  place: Pick<LdapUrl, 'dn'> & Partial<Pick<LdapUrl, 'attributes' | 'scope' | 'filter'>>,
): string {
  if (place.filter && holdsPassword(parseFilter(place.filter)))
    throw inputError('The filter holds a password, so it is not put into a URL.', 'Take that part out of the filter.');
  const address = parseLdapUrl(/^ldap/i.test(server.url) ? server.url : 'ldap://');
  const extensions = server.startTls && address.host ? [{ name: 'StartTLS', critical: false }] : [];
  return formatLdapUrl({ ...address, ...place, extensions });
}
