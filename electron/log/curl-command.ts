import type { Profile } from '../../shared/api/profiles.ts';
import { isPasswordModify } from '../../shared/ldap/change.ts';
import { inputError } from '../../shared/problem.ts';
import { basicUser, SOAP_HEADERS } from '../directory/dsml/gateway.ts';
import { changeElement, compareElement, envelope, searchElement, WHO_AM_I } from '../directory/dsml/soap-requests.ts';
import { sorting } from '../directory/ldap/controls.ts';
import { type Logged, placeOf, quote } from './shell-words.ts';

function dsmlOf({ operation, withheld }: Logged): string {
  if (operation.kind === 'search')
    return searchElement(operation.query, [...sorting(operation.query.sort), ...(operation.query.controls ?? [])]);
  if (operation.kind === 'compare') return compareElement(operation.dn, operation.description, operation.value);
  if (operation.kind !== 'write') return WHO_AM_I;
  // Without its values, the request would remove the password.
  if (withheld.length > 0 || isPasswordModify(operation.change))
    throw inputError('This request held a password, which the log does not keep.');
  return changeElement(operation.change);
}

/** One request, without paging. */
export function curlCommand(profile: Profile, logged: Logged): string {
  const { url, bindDn, proxyAs, clientCertificate: client } = profile;
  const words = [
    ...['curl', '--globoff', '--noproxy', '*'],
    ...(bindDn ? ['--user', basicUser(bindDn)] : []),
    ...(client ? ['--cert', client.certificate.name] : []),
    ...(client?.key ? ['--key', client.key.name] : []),
    ...Object.entries(SOAP_HEADERS).flatMap(([name, value]) => ['--header', `${name}: ${value}`]),
    ...['--data-binary', '@-', url],
  ];
  const { operation } = logged;
  const isWider = operation.kind === 'search' && operation.query.scope === 'children';
  const note = isWider ? '# DSML has no "children" scope, so this also finds the base.\n' : '';
  // Line ends in names and values are escaped, so no line can be the bare word that ends it.
  return `${placeOf(profile)}${note}${words.map(quote).join(' ')} <<'XML'\n${envelope(dsmlOf(logged), proxyAs)}XML`;
}
