import { jumpHostOf, takesPassword } from '../../shared/api/identity.ts';
import {
  DEFAULT_SEARCH_ATTRIBUTES,
  type KeyFile,
  type Profile,
  type SaslSettings,
  type TunnelSettings,
} from '../../shared/api/profiles.ts';
import { splitNames } from '../../shared/ldap/attribute-description.ts';
import {
  asksForStartTls,
  DEFAULT_PORTS,
  type Endpoint,
  formatAddress,
  formatEndpoint,
  formatHostAndPort,
  isGatewayUrl,
  looksLikeUrl,
  parseGatewayUrl,
  parseLdapUrl,
  parseServerUrl,
  splitHostAndPort,
} from '../../shared/ldap/url.ts';
import { inputError, problemOf } from '../../shared/problem.ts';
import { encryptionOf, isTls, type LdapEncryption } from './encryption.ts';

type Timing = 'connectTimeoutMs' | 'stallTimeoutMs' | 'keepAliveMs';
type Typed =
  | 'url'
  | 'startTls'
  | 'searchAttributes'
  | 'fallbackUrls'
  | 'sasl'
  | 'proxyAs'
  | 'tunnel'
  | 'clientCertificate'
  | Timing;

/** A profile as it is typed. What a choice hides stays here, so that nothing is lost by trying another. */
export interface ProfileForm extends Omit<Profile, Typed> {
  protocol: 'ldap' | 'dsml';
  gatewayUrl: string;
  host: string;
  /** Empty for the usual one. */
  port: string;
  encryption: LdapEncryption;
  searchAttributes: string;
  furtherHosts: string;
  method: 'simple' | SaslSettings['mechanism'];
  sasl: { user: string; authorizationId: string; realm: string };
  proxyAs: string;
  client: { certificate?: KeyFile; key?: KeyFile };
  hasTunnel: boolean;
  /** `host` may end in a port. */
  tunnel: Omit<TunnelSettings, 'port' | 'hostKey'>;
  /** By `host:port`, so that the pin of one jump host is not held against another. */
  hostKeys: Record<string, string | undefined>;
  seconds: Record<Timing, string>;
}

export interface SectionProps {
  form: ProfileForm;
  change(part: Partial<ProfileForm>): void;
}

const SSH_PORT = 22;

export const schemeOf = ({ encryption }: Pick<ProfileForm, 'encryption'>): Endpoint['scheme'] =>
  encryption === 'ldaps' || encryption === 'ldapi' ? encryption : 'ldap';

export const usesTls = ({ protocol, gatewayUrl, encryption }: ProfileForm): boolean =>
  protocol === 'dsml' ? !/^http:/i.test(gatewayUrl.trim()) : isTls(encryption);

export const usesPassword = ({ protocol, method, bindDn }: ProfileForm): boolean =>
  protocol === 'dsml' || method === 'simple' ? bindDn.trim() !== '' : takesPassword(method);

function addressOf(url: string): Pick<ProfileForm, 'host' | 'port'> {
  const { scheme, host, port } = parseLdapUrl(url);
  return { host, port: port === DEFAULT_PORTS[scheme] ? '' : `${port}` };
}

export function blankProfile(): Profile {
  const [id, searchAttributes] = [crypto.randomUUID(), DEFAULT_SEARCH_ATTRIBUTES];
  return { id, name: '', url: 'ldap://', startTls: true, bindDn: '', base: '', version: 3, searchAttributes };
}

export function toForm(profile = blankProfile()): ProfileForm {
  const { url, startTls: _, fallbackUrls = [], sasl, tunnel, clientCertificate, ...rest } = profile;
  const seconds = (timing: Timing): string => (profile[timing] ? `${profile[timing] / 1000}` : '');
  const further = fallbackUrls
    .map(parseServerUrl)
    .map((each) =>
      each.path ? formatEndpoint(each) : each.port === DEFAULT_PORTS[each.scheme] ? each.host : formatAddress(each),
    );
  const encryption = encryptionOf(profile);
  return {
    ...rest,
    ...(encryption === 'http' || encryption === 'https'
      ? { protocol: 'dsml', gatewayUrl: url, host: '', port: '', encryption: 'starttls' }
      : { protocol: 'ldap', gatewayUrl: '', ...addressOf(url), encryption }),
    searchAttributes: profile.searchAttributes.join(', '),
    furtherHosts: further.join(', '),
    method: sasl?.mechanism ?? 'simple',
    sasl: { user: sasl?.user ?? '', authorizationId: sasl?.authorizationId ?? '', realm: sasl?.realm ?? '' },
    proxyAs: profile.proxyAs ?? '',
    client: clientCertificate ?? {},
    hasTunnel: !!tunnel,
    tunnel: tunnel
      ? { ...tunnel, host: tunnel.port === SSH_PORT ? tunnel.host : formatHostAndPort(tunnel) }
      : { host: '', user: '', method: 'agent' },
    hostKeys: { [jumpHostOf(profile) ?? '']: tunnel?.hostKey },
    seconds: {
      connectTimeoutMs: seconds('connectTimeoutMs'),
      stallTimeoutMs: seconds('stallTimeoutMs'),
      keepAliveMs: seconds('keepAliveMs'),
    },
  };
}

/** A URL or `host:port` in the host field fills in the other fields. */
export function withHostSplit(form: ProfileForm): ProfileForm {
  if (form.protocol === 'dsml') return form;
  const text = form.host.trim();
  if (isGatewayUrl(text)) return { ...form, protocol: 'dsml', gatewayUrl: text, host: '' };
  const [, host, port] = /^([^:/]+|\[.+\]):(\d+)$/.exec(text) ?? [];
  if (host && port) return { ...form, host, port };
  if (!looksLikeUrl(text) || problemOf(() => asksForStartTls(parseLdapUrl(text)))) return form;
  const url = parseLdapUrl(text);
  // An ldap:// URL does not turn encryption off.
  const encryption =
    url.scheme === 'ldaps' || url.scheme === 'ldapi'
      ? url.scheme
      : form.encryption === 'none' && !asksForStartTls(url)
        ? 'none'
        : 'starttls';
  return { ...form, ...addressOf(text), encryption, base: url.dn || form.base };
}

function endpointOf(scheme: Endpoint['scheme'], typedHost: string, port: string): Endpoint {
  const host = typedHost.trim().replace(/^\[(.*)\]$/, '$1');
  if (scheme === 'ldapi') return { scheme, host, port: 0 };
  if (!/^[^\s/?@]+$/.test(host))
    throw inputError('The host is missing or not valid.', 'Enter a name like ldap.example.com, or an address.');
  const number = Number(port.trim() || DEFAULT_PORTS[scheme]);
  if (!Number.isInteger(number) || number < 1 || number > 65535)
    throw inputError('The port must be a number from 1 to 65535.');
  return { scheme, host, port: number };
}

function furtherUrls(text: string, scheme: Endpoint['scheme']): string[] | undefined {
  const endpoint = (word: string): Endpoint => {
    if (scheme === 'http' || scheme === 'https') return parseGatewayUrl(word);
    if (looksLikeUrl(word)) return parseLdapUrl(word);
    return scheme === 'ldapi'
      ? { scheme, host: word, port: 0 }
      : { scheme, ...splitHostAndPort(word, DEFAULT_PORTS[scheme]) };
  };
  return text.match(/[^\s,]+/g)?.map((word) => formatEndpoint(endpoint(word)));
}

function millisecondsOf(seconds: string, subject: string): number | undefined {
  if (!seconds.trim()) return undefined;
  const value = Math.round(Number(seconds) * 1000);
  if (!(value >= 1 && value <= 86_400_000))
    throw inputError(`${subject} must be a number of seconds above 0 and up to 86400.`);
  return value;
}

/** A bare DN or user name gets the prefix that the protocol wants. */
function authorizationIdOf(typed: string): string | undefined {
  const text = typed.trim();
  if (!text) return undefined;
  return /^(dn|u):/.test(text) ? text : `${text.includes('=') ? 'dn' : 'u'}:${text}`;
}

const saslOf = (
  mechanism: SaslSettings['mechanism'],
  { user, authorizationId, realm }: ProfileForm['sasl'],
): SaslSettings => ({
  mechanism,
  user: (mechanism !== 'EXTERNAL' && user.trim()) || undefined,
  authorizationId: authorizationIdOf(authorizationId),
  realm: (mechanism === 'DIGEST-MD5' && realm.trim()) || undefined,
});

/** The key in `hostKeys`. Empty while what is typed is no host. */
export function typedJumpHost({ host }: ProfileForm['tunnel']): string {
  const address = (): string => formatHostAndPort(splitHostAndPort(host.trim(), SSH_PORT)).toLowerCase();
  return problemOf(address) ? '' : address();
}

function tunnelOf(tunnel: ProfileForm['tunnel'], hostKeys: ProfileForm['hostKeys']): TunnelSettings {
  const { host, user, method, key } = tunnel;
  if (!host.trim()) throw inputError('The SSH host is missing.', 'Enter it under Network, or turn the tunnel off.');
  return {
    ...splitHostAndPort(host.trim(), SSH_PORT),
    user: user.trim(),
    method,
    key: method === 'key' ? key : undefined,
    hostKey: hostKeys[typedJumpHost(tunnel)],
  };
}

const withoutLdapChoices = (form: ProfileForm): ProfileForm => ({
  ...form,
  encryption: 'none',
  method: 'simple',
  version: 3,
  seconds: { ...form.seconds, keepAliveMs: '' },
});

export function fromForm(typed: ProfileForm): Profile {
  const split = withHostSplit(typed);
  const {
    protocol,
    gatewayUrl,
    host,
    port,
    encryption,
    furtherHosts,
    method,
    sasl,
    client,
    hasTunnel,
    tunnel,
    hostKeys,
    seconds,
    ...form
  } = split.protocol === 'dsml' ? withoutLdapChoices(split) : split;
  const endpoint = protocol === 'dsml' ? parseGatewayUrl(gatewayUrl) : endpointOf(schemeOf({ encryption }), host, port);
  const { certificate, key } = usesTls(split) ? client : {};
  return {
    ...form,
    name: form.name.trim() || endpoint.host || 'Local server',
    url: formatEndpoint(endpoint),
    fallbackUrls: furtherUrls(furtherHosts, endpoint.scheme),
    startTls: encryption === 'starttls',
    pins: usesTls(split) && Object.keys(form.pins ?? {}).length > 0 ? form.pins : undefined,
    clientCertificate: certificate && { certificate, key },
    bindDn: method === 'simple' ? form.bindDn.trim() : '',
    sasl: method === 'simple' ? undefined : saslOf(method, sasl),
    proxyAs: authorizationIdOf(form.proxyAs),
    tunnel: hasTunnel ? tunnelOf(tunnel, hostKeys) : undefined,
    connectTimeoutMs: millisecondsOf(seconds.connectTimeoutMs, 'The connect time-out'),
    stallTimeoutMs: millisecondsOf(seconds.stallTimeoutMs, 'The answer time-out'),
    keepAliveMs: millisecondsOf(seconds.keepAliveMs, 'Keep-alive'),
    base: form.base.trim(),
    searchAttributes: splitNames(form.searchAttributes),
  };
}
