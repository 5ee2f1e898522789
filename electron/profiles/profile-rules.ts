import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { identityOf, jumpHostOf, urlsOf } from '../../shared/api/identity.ts';
import {
  COPY_FOLDER,
  DEFAULT_SEARCH_ATTRIBUTES,
  type Profile,
  type ServerSettings,
} from '../../shared/api/profiles.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import {
  asksForStartTls,
  formatAddress,
  formatEndpoint,
  isGatewayUrl,
  isLoopback,
  parseLdapUrl,
  parseServerUrl,
} from '../../shared/ldap/url.ts';
import { inputError } from '../../shared/problem.ts';
import type { FileSource } from '../files/file-source.ts';
import { checkCaFile } from './ca-file.ts';
import { checkSettings } from './settings-rules.ts';

export function checkProfile(profile: Profile): void {
  const { scheme, host } = parseServerUrl(profile.url);
  if (!host && scheme !== 'ldapi') throw inputError('The host is missing.', "Enter the server's name or address.");
  parseDn(profile.base);
  // Active Directory also takes user@domain and DOMAIN\user.
  if (profile.bindDn.includes('=')) parseDn(profile.bindDn);
  if (profile.ca) checkCaFile(profile.ca);
  checkSettings(profile);
}

/** Through a tunnel it is in clear from the jump host on, so there too only loopback is safe. */
export function sendsPasswordInClear(settings: ServerSettings): boolean {
  const sendsPassword = settings.sasl ? settings.sasl.mechanism === 'PLAIN' : settings.bindDn !== '';
  if (!sendsPassword || settings.startTls) return false;
  return urlsOf(settings)
    .map(parseServerUrl)
    .some(({ scheme, host }) => (scheme === 'ldap' || scheme === 'http') && !isLoopback(host));
}

const idFor = (text: string): string => `url-${createHash('sha256').update(text).digest('hex').slice(0, 24)}`;

/** A profile that is not saved. Its id depends only on where and as whom it connects. */
export function temporaryProfile(urlText: string, settings: Partial<ServerSettings> = {}): Profile {
  const parsed = parseServerUrl(urlText);
  const endpoint = { ...parsed, host: parsed.host || (parsed.scheme === 'ldapi' ? '' : 'localhost') };
  const url = formatEndpoint(endpoint);
  const bindDn = settings.bindDn ?? '';
  const jumpHost = jumpHostOf(settings);
  const wantsTls = (!isGatewayUrl(url) && asksForStartTls(parseLdapUrl(urlText))) || !!settings.startTls;
  return {
    ...settings,
    id: idFor([url, identityOf({ ...settings, bindDn }), ...(jumpHost ? [jumpHost] : [])].join(' ').toLowerCase()),
    name: formatAddress(endpoint),
    url,
    // With http:// it stays, to be refused: the wish for encryption must not be passed over.
    startTls: wantsTls && (parsed.scheme === 'ldap' || parsed.scheme === 'http'),
    bindDn,
    version: settings.version ?? 3,
    base: '',
    searchAttributes: DEFAULT_SEARCH_ATTRIBUTES,
  };
}

/** A file that is not on disk is a copy, so changing it would be in vain. Only LDIF is written back. */
export function fileProfile({ name, path }: FileSource): Profile {
  const url = pathToFileURL(path ?? `${COPY_FOLDER}${crypto.randomUUID()}/${encodeURIComponent(name)}`).href;
  return {
    id: idFor(url),
    name,
    url,
    startTls: false,
    bindDn: '',
    version: 3,
    base: '',
    searchAttributes: DEFAULT_SEARCH_ATTRIBUTES,
    isReadOnly: path === undefined || /\.(json|dsml|xml|csv|tsv|xlsx)$/i.test(path),
  };
}
