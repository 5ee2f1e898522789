import { takesPassword, urlsOf } from '../../shared/api/identity.ts';
import { isFileProfile, isGatewayProfile, type Profile } from '../../shared/api/profiles.ts';
import { formatSteps } from '../../shared/changes/secrets.ts';
import { toBase64 } from '../../shared/ldap/bytes.ts';
import { isPasswordModify } from '../../shared/ldap/change.ts';
import { equals, type Filter, formatFilter } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import { formatControl, formatSortKeys } from '../../shared/ldap/search-controls.ts';
import { inputError } from '../../shared/problem.ts';
import { type Logged, placeOf, quote } from './shell-words.ts';

export function withoutSecretAssertions(filter: Filter): Filter {
  if ('filters' in filter) return { ...filter, filters: filter.filters.map(withoutSecretAssertions) };
  if (filter.kind === 'not') return { ...filter, filter: withoutSecretAssertions(filter.filter) };
  return filter.kind !== 'present' && filter.attribute && isPasswordAttribute(filter.attribute)
    ? equals(filter.attribute, 'HIDDEN')
    : filter;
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
  isWatch = false,
): string[] {
  return [
    ...['-LLL', '-b', base, '-s', scope],
    ...(aliases === 'never' ? [] : ['-a', aliases]),
    ...(sizeLimit ? ['-z', `${sizeLimit}`] : []),
    ...(timeLimit ? ['-l', `${timeLimit}`] : []),
    ...(isWatch || scope === 'base' || profile.version === 2 ? [] : ['-E', 'pr=1000/noprompt']),
    ...(sort?.length ? ['-E', `!sss=${formatSortKeys(sort)}`] : []),
    ...controls.flatMap((control) => ['-E', formatControl(control)]),
    formatFilter(filter),
    ...attributes,
  ];
}

/** The same operation for OpenLDAP's tools, or on a gateway for curl, which will ask for the password. */
export function shellCommand(profile: Profile, { operation, withheld }: Logged): string | Promise<string> {
  if (isFileProfile(profile)) throw inputError("OpenLDAP's tools do not work on a file.");
  const checkedDn = operation.kind === 'bind' ? operation.dn : undefined;
  const signIn = checkedDn ? { ...profile, bindDn: checkedDn, sasl: undefined, proxyAs: undefined } : profile;
  if (isGatewayProfile(profile))
    return import('./curl-command.ts').then(({ curlCommand }) => curlCommand(signIn, { operation, withheld }));
  const command = (tool: string, ...words: string[]): string =>
    preamble(profile) + [tool, ...connectionWords(signIn), ...words].map(quote).join(' ');
  if (operation.kind === 'bind') return command('ldapwhoami');
  if (operation.kind === 'compare')
    return command('ldapcompare', operation.dn, `${operation.description}::${toBase64(operation.value)}`);
  if (operation.kind === 'search')
    return command('ldapsearch', ...searchWords(profile, operation.query, operation.isWatch));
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
