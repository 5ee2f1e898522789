import { inputError, problemOf } from '../problem.ts';
import { parseDn } from './dn.ts';
import { parseFilter } from './filter-parser.ts';
import type { Scope } from './search.ts';

export interface Endpoint {
  scheme: 'ldap' | 'ldaps' | 'ldapi' | 'http' | 'https';
  /** For `ldapi`, the path of the socket; empty for the usual one. */
  host: string;
  port: number;
  /** Of a DSML gateway, with its query if it has one. */
  path?: string;
}

interface UrlExtension {
  name: string;
  value?: string;
  critical: boolean;
}

/** RFC 4516. A part that the URL leaves out is undefined or empty; `host` too may be empty. */
export interface LdapUrl extends Endpoint {
  dn: string;
  attributes: string[];
  scope?: Scope;
  filter?: string;
  extensions: UrlExtension[];
}

export const DEFAULT_PORTS = { ldap: 389, ldaps: 636, ldapi: 0, http: 80, https: 443 } as const;

const SHAPE = /^(ldap[si]?):\/\/(\[[0-9a-f:.]+\]|[^/:?[\]\s]*)(?::([^/?]*))?(?:\/([^?]*))?(?:\?(.*))?$/is;
const SCOPES = new Map<string, Scope>([
  ['base', 'base'],
  ['one', 'one'],
  ['sub', 'sub'],
  ['children', 'children'],
  ['subordinates', 'children'],
]);

const invalid = (cause: string): Error =>
  inputError(`The LDAP URL is not valid: ${cause}.`, 'Write it like ldap://host:389/dc=example,dc=com?cn?sub?(cn=a*).');

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalid('"%" must start two hexadecimal digits of UTF-8 text');
  }
}

function parseExtension(text: string): UrlExtension {
  const [, mark, name = '', value] = /^(!?)([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  return { name: decode(name), value: value === undefined ? undefined : decode(value), critical: mark === '!' };
}

/** A host is written back without escapes, so it must not hold what would then end it. */
function parseHost(text: string): string {
  if (text.startsWith('[')) return text.slice(1, -1);
  const host = decode(text);
  if (/[\s/:?@%[\]\p{Cc}]/u.test(host)) throw invalid('the host name is malformed');
  return host;
}

export const looksLikeUrl = (text: string): boolean => /^[a-z][a-z0-9+.-]*:\/\//i.test(text.trim());

export function parseLdapUrl(text: string): LdapUrl {
  const trimmed = text.trim();
  // Checked first, and without quoting the text, which may hold a password.
  if (/^[^/]*\/\/[^/]*@/.test(trimmed)) throw invalid('it cannot hold a user name or password');
  if (!/^ldap[si]?:\/\//i.test(trimmed))
    throw invalid('it must start with ldap:// or ldaps://, or ldapi:// for a socket');
  if (/\p{Cs}/u.test(trimmed)) throw invalid('it holds half of a Unicode character');
  const match = SHAPE.exec(trimmed);
  if (!match) throw invalid('the host name is malformed');
  const [, schemeText = '', host = '', portText, path = '', query = ''] = match;
  const scheme = schemeText.toLowerCase() as Endpoint['scheme'];
  const port = portText ? Number(portText) : DEFAULT_PORTS[scheme];
  if (scheme === 'ldapi' && (portText !== undefined || (!host && /^[^=]*\//.test(path))))
    throw invalid('a socket has no port, and each "/" of its path is written %2F');
  if (portText && (!/^\d+$/.test(portText) || port < 1 || port > 65535))
    throw invalid('the port must be from 1 to 65535');

  const [attributes, scopeText, filterText, extensions, ...surplus] = query.split('?');
  if (surplus.length > 0) throw invalid('it has more than four "?"');
  const scope = SCOPES.get(scopeText?.toLowerCase() ?? '');
  if (scopeText && !scope) throw invalid(`the scope "${scopeText}" is not base, one, sub or children`);
  const dn = decode(path);
  parseDn(dn);
  const filter = filterText ? decode(filterText) : undefined;
  if (filter) parseFilter(filter);
  return {
    scheme,
    host: scheme === 'ldapi' ? decode(host) : parseHost(host),
    port,
    dn,
    attributes: attributes ? attributes.split(',').map(decode) : [],
    scope,
    filter,
    extensions: extensions ? extensions.split(',').map(parseExtension) : [],
  };
}

export const isGatewayUrl = (text: string): boolean => /^https?:\/\//i.test(text.trim());

/** Whether TLS comes before anything else, as it does not with StartTLS. */
export const startsWithTls = (url: string): boolean => /^(ldaps|https):/i.test(url);

export function parseGatewayUrl(text: string): Endpoint {
  const refuse = (cause: string): Error =>
    inputError(`The gateway's URL is not valid: ${cause}.`, 'Write it like https://host:8443/dsml.');
  const [, schemeText, address = '', rest = ''] = /^(https?):\/\/([^/?#]*)([^#]*)/is.exec(text.trim()) ?? [];
  if (!schemeText) throw refuse('it must start with https:// or http://');
  // The text is not quoted, as it may hold a password.
  if (address.includes('@')) throw refuse('it cannot hold a user name or password');
  if (/[\p{Cc}\p{Cs}]/u.test(text.trim())) throw refuse('it holds a control character');
  const scheme = schemeText.toLowerCase() as 'http' | 'https';
  const split = (): Omit<Endpoint, 'scheme'> => splitHostAndPort(address, DEFAULT_PORTS[scheme]);
  if (problemOf(split)) throw refuse('it needs a host, and a port must be from 1 to 65535');
  return { scheme, ...split(), path: `/${rest.replace(/^\//, '').replace(/[^!-~]+/g, encodeURIComponent)}` };
}

/** For a profile's URL. One that comes from a directory, such as a referral, never names a gateway. */
export const parseServerUrl = (text: string): Endpoint =>
  isGatewayUrl(text) ? parseGatewayUrl(text) : parseLdapUrl(text);

export const formatHostAndPort = ({ host, port }: Omit<Endpoint, 'scheme'>): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Reads `host`, `host:port`, `[::1]:port` or a bare IPv6 address. */
export function splitHostAndPort(text: string, usualPort: number): Omit<Endpoint, 'scheme'> {
  const [, host = text, portText] = /^\[(.+)\](?::(.*))?$/s.exec(text) ?? /^([^:]*):([^:]*)$/.exec(text) ?? [];
  const port = portText === undefined ? usualPort : /^\d+$/.test(portText) ? Number(portText) : 0;
  if (!/^([^\s/?@:[\]]+|[0-9a-f.:]+)$/i.test(host) || port < 1 || port > 65535)
    throw inputError(
      `"${text}" is not a host.`,
      'Write a name or address, and perhaps ":" and a port from 1 to 65535.',
    );
  return { host, port };
}

export const formatAddress = (endpoint: Endpoint): string =>
  endpoint.scheme === 'ldapi' ? endpoint.host || 'the local socket' : formatHostAndPort(endpoint);

export const formatEndpoint = (endpoint: Endpoint): string =>
  `${endpoint.scheme}://${endpoint.scheme === 'ldapi' ? encodeURIComponent(endpoint.host) : formatAddress(endpoint)}${endpoint.path ?? ''}`;

const encodeListItem = (text: string): string => encodeURIComponent(text).replace(/%3D/g, '=').replace(/%26/g, '&');
const encodePart = (text: string): string => encodeListItem(text).replace(/%2C/g, ',');

export function formatLdapUrl(url: LdapUrl): string {
  const extensions = url.extensions.map(
    ({ name, value, critical }) =>
      `${critical ? '!' : ''}${encodeURIComponent(name).replace(/^!/, '%21')}${value === undefined ? '' : `=${encodeListItem(value)}`}`,
  );
  const query = [url.attributes.map(encodeListItem), url.scope ?? '', encodePart(url.filter ?? ''), extensions];
  const hasAddress = url.host !== '' || url.port !== DEFAULT_PORTS[url.scheme];
  return `${hasAddress ? formatEndpoint(url) : `${url.scheme}://`}/${encodePart(url.dn)}${`?${query.join('?')}`.replace(/\?+$/, '')}`;
}

/** The RFC's default is `base`; a URL with no `?` at all is taken as "this subtree". */
export const scopeOfUrl = (text: string): Scope => parseLdapUrl(text).scope ?? (text.includes('?') ? 'base' : 'sub');

/** Whether the URL asks for StartTLS. Throws for any other critical extension, as RFC 4516 section 2 requires. */
export function asksForStartTls(url: LdapUrl): boolean {
  const isStartTls = ({ name }: UrlExtension): boolean =>
    /^(x-tls|starttls|1\.3\.6\.1\.4\.1\.1466\.20037)$/i.test(name);
  const unknown = url.extensions.find((extension) => extension.critical && !isStartTls(extension));
  if (unknown)
    throw inputError(`The URL needs the extension "${unknown.name}", which lkup does not have.`, 'Remove it.');
  return url.extensions.some((extension) => isStartTls(extension) && extension.value !== '0');
}

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1)$/i.test(host);
