import { DEFAULT_SEARCH_ATTRIBUTES, type Profile } from '../../shared/api/profiles.ts';
import { splitNames } from '../../shared/ldap/attribute-description.ts';
import { asksForStartTls, DEFAULT_PORTS, formatEndpoint, looksLikeUrl, parseLdapUrl } from '../../shared/ldap/url.ts';
import { inputError, problemOf } from '../../shared/problem.ts';
import { type Encryption, encryptionOf } from './encryption.ts';

/** A profile as it is typed. */
export interface ProfileForm extends Omit<Profile, 'url' | 'startTls' | 'searchAttributes'> {
  host: string;
  /** Empty for the usual one. */
  port: string;
  encryption: Encryption;
  searchAttributes: string;
}

export const schemeOf = ({ encryption }: Pick<ProfileForm, 'encryption'>): 'ldap' | 'ldaps' =>
  encryption === 'ldaps' ? 'ldaps' : 'ldap';

function addressOf(url: string): Pick<ProfileForm, 'host' | 'port'> {
  const { scheme, host, port } = parseLdapUrl(url);
  return { host, port: port === DEFAULT_PORTS[scheme] ? '' : `${port}` };
}

export function toForm(profile?: Profile): ProfileForm {
  const searchAttributes = (profile?.searchAttributes ?? DEFAULT_SEARCH_ATTRIBUTES).join(', ');
  if (profile) return { ...profile, ...addressOf(profile.url), encryption: encryptionOf(profile), searchAttributes };
  return {
    id: crypto.randomUUID(),
    name: '',
    host: '',
    port: '',
    encryption: 'starttls',
    bindDn: '',
    base: '',
    version: 3,
    searchAttributes,
  };
}

/** A URL or `host:port` in the host field fills in the other fields. */
export function withHostSplit(form: ProfileForm): ProfileForm {
  const text = form.host.trim();
  const [, host, port] = /^([^:/]+):(\d+)$/.exec(text) ?? [];
  if (host && port) return { ...form, host, port };
  if (!looksLikeUrl(text) || problemOf(() => asksForStartTls(parseLdapUrl(text)))) return form;
  const url = parseLdapUrl(text);
  // An ldap:// URL does not turn encryption off.
  const encryption =
    url.scheme === 'ldaps' ? 'ldaps' : form.encryption === 'none' && !asksForStartTls(url) ? 'none' : 'starttls';
  return { ...form, ...addressOf(text), encryption, base: url.dn || form.base };
}

export function fromForm(typed: ProfileForm): Profile {
  const { host: typedHost, port, encryption, ...form } = withHostSplit(typed);
  const host = typedHost.trim().replace(/^\[(.*)\]$/, '$1');
  const scheme = schemeOf({ encryption });
  if (!/^[^\s/?@]+$/.test(host))
    throw inputError('The host is missing or not valid.', 'Enter a name like ldap.example.com, or an address.');
  const number = Number(port.trim() || DEFAULT_PORTS[scheme]);
  if (!Number.isInteger(number) || number < 1 || number > 65535)
    throw inputError('The port must be a number from 1 to 65535.');
  return {
    ...form,
    name: form.name.trim() || host,
    url: formatEndpoint({ scheme, host, port: number }),
    startTls: encryption === 'starttls',
    bindDn: form.bindDn.trim(),
    base: form.base.trim(),
    searchAttributes: splitNames(form.searchAttributes),
  };
}
