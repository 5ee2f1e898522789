import { takesPassword, urlsOf } from '../../shared/api/identity.ts';
import { isFileProfile, isGatewayProfile, type Profile } from '../../shared/api/profiles.ts';
import { formatSteps } from '../../shared/changes/secrets.ts';
import { escapeBytes, toBase64, toBytes } from '../../shared/ldap/bytes.ts';
import { isPasswordModify } from '../../shared/ldap/change.ts';
import { equals, type Filter, formatFilter } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import { formatControl, formatSortKeys } from '../../shared/ldap/search-controls.ts';
import { inputError } from '../../shared/problem.ts';
import { basicUser, SOAP_HEADERS } from '../directory/dsml/gateway.ts';
import { changeElement, compareElement, envelope, searchElement, WHO_AM_I } from '../directory/dsml/soap-requests.ts';
import { sorting } from '../directory/ldap/controls.ts';
import type { LoggedOperation } from './operation-log.ts';

type Logged = Pick<LoggedOperation, 'operation' | 'withheld'>;

export function withoutSecretAssertions(filter: Filter): Filter {
  if ('filters' in filter) return { ...filter, filters: filter.filters.map(withoutSecretAssertions) };
  if (filter.kind === 'not') return { ...filter, filter: withoutSecretAssertions(filter.filter) };
  return filter.kind !== 'present' && filter.attribute && isPasswordAttribute(filter.attribute)
    ? equals(filter.attribute, 'HIDDEN')
    : filter;
}

/** For a POSIX shell. A control character, which a terminal would act on when pasted, takes a DN's `\XX` form. */
function quote(word: string): string {
  const printable = word.replace(/\p{Cc}/gu, (character) => escapeBytes(toBytes(character)));
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(printable) ? printable : `'${printable.replaceAll("'", `'\\''`)}'`;
}

function signInWords({ bindDn, sasl }: Profile): string[] {
  if (!sasl) return bindDn ? ['-D', bindDn, '-W'] : [];
  const { mechanism, user, authorizationId, realm } = sasl;
  return [
    // Like lkup, the tool then adds no security layer, which Active Directory refuses over TLS.
    ...['-Y', mechanism, ...(mechanism === 'GSSAPI' ? ['-O', 'maxssf=0'] : [])],
    ...(user && takesPassword(mechanism) ? ['-U', user] : []),
    ...(authorizationId ? ['-X', authorizationId] : []),
    ...(realm ? ['-R', realm] : []),
    ...(takesPassword(mechanism) ? ['-W'] : []),
  ];
}

function connectionWords(profile: Profile): string[] {
  const { sasl, startTls, version, proxyAs } = profile;
  return [
    ...(sasl ? [] : ['-x']),
    ...['-H', urlsOf(profile).join(' ')],
    ...(startTls ? ['-ZZ'] : []),
    ...(version === 2 ? ['-P', '2'] : []),
    ...signInWords(profile),
    ...(proxyAs ? ['-e', `!authzid=${proxyAs}`] : []),
  ];
}

function placeOf({ tunnel }: Profile): string {
  const login = tunnel && ['ssh', '-p', `${tunnel.port}`, `${tunnel.user}@${tunnel.host}`].map(quote).join(' ');
  return login ? `# Run this on the jump host: ${login}\n` : '';
}

/** What the tools have no flag for. Key files are only named, as the window is not told their folders. */
function preamble(profile: Profile): string {
  const [place, client] = [placeOf(profile), profile.clientCertificate];
  if (!client) return place;
  const [certificate, key] = [client.certificate, client.key ?? client.certificate].map(({ name }) => quote(name));
  return `${place}LDAPTLS_CERT=${certificate} LDAPTLS_KEY=${key} `;
}

function searchWords(
  profile: Profile,
  { base, scope, filter, attributes, sizeLimit, timeLimit, aliases = 'never', sort, controls = [] }: SearchQuery,
): string[] {
  return [
    ...['-LLL', '-b', base, '-s', scope],
    ...(aliases === 'never' ? [] : ['-a', aliases]),
    ...(sizeLimit ? ['-z', `${sizeLimit}`] : []),
    ...(timeLimit ? ['-l', `${timeLimit}`] : []),
    ...(scope === 'base' || profile.version === 2 ? [] : ['-E', 'pr=1000/noprompt']),
    ...(sort?.length ? ['-E', `!sss=${formatSortKeys(sort)}`] : []),
    ...controls.flatMap((control) => ['-E', formatControl(control)]),
    formatFilter(filter),
    ...attributes,
  ];
}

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
function curlCommand(profile: Profile, logged: Logged): string {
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

/** The same operation for OpenLDAP's tools, or on a gateway for curl, which will ask for the password. */
export function shellCommand(profile: Profile, { operation, withheld }: Logged): string {
  if (isFileProfile(profile)) throw inputError("OpenLDAP's tools do not work on a file.");
  const checkedDn = operation.kind === 'bind' ? operation.dn : undefined;
  const signIn = checkedDn ? { ...profile, bindDn: checkedDn, sasl: undefined, proxyAs: undefined } : profile;
  if (isGatewayProfile(profile)) return curlCommand(signIn, { operation, withheld });
  const command = (tool: string, ...words: string[]): string =>
    preamble(profile) + [tool, ...connectionWords(signIn), ...words].map(quote).join(' ');
  if (operation.kind === 'bind') return command('ldapwhoami');
  if (operation.kind === 'compare')
    return command('ldapcompare', operation.dn, `${operation.description}::${toBase64(operation.value)}`);
  if (operation.kind === 'search') return command('ldapsearch', ...searchWords(profile, operation.query));
  if (operation.kind === 'commit')
    throw inputError('A commit has no command of its own.', 'Copy the changes that it ended.');
  if (isPasswordModify(operation.change)) {
    // The log keeps no passwords, and so does not know whether the old one was given. One's own usually is.
    const { dn } = operation.change;
    return command('ldappasswd', ...(dn.toLowerCase() === profile.bindDn.toLowerCase() ? ['-A'] : []), '-S', dn);
  }
  // No line of our LDIF can be the bare word that ends it.
  const ldif = formatSteps([{ id: '', change: operation.change, seen: [], withheld }], 'keep-none').replace(
    /[^\n -~]/gu,
    '?',
  );
  return `${command('ldapmodify', ...(operation.manner === 'rehearsed' ? ['-e', '!noop'] : []))} <<'LDIF'\n${ldif}LDIF`;
}
