import { inputError } from '../problem.ts';
import { parseFilter } from './filter-parser.ts';
import { holdsPassword } from './passwords.ts';
import { formatLdapUrl, type LdapUrl, parseLdapUrl } from './url.ts';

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
