import type { LinkFacts } from '../../../shared/api/connections.ts';
import { needsPassword, urlsOf } from '../../../shared/api/identity.ts';
import { toBytes } from '../../../shared/ldap/bytes.ts';
import { EVERY_ENTRY } from '../../../shared/ldap/filter.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { formatAddress, parseLdapUrl } from '../../../shared/ldap/url.ts';
import { hasResultCode, inputError, LkupError, toProblem } from '../../../shared/problem.ts';
import { checkSettings } from '../../profiles/settings-rules.ts';
import type { DirectorySettings } from '../open-directory.ts';
import { LdapConnection } from './connection.ts';
import { CLIENT_CERTIFICATE_ADVICE, UnreachableError } from './connection-problems.ts';
import { bindRequest, searchRequest } from './requests.ts';
import type { Link, Route } from './route.ts';
import { saslBind } from './sasl/sasl-bind.ts';

/** Long enough for an unindexed search of a large directory to find its first entry. */
export const STALL_TIMEOUT_MS = 120_000;
/** The results "busy" and "unavailable". */
const NOT_READY = [51, 52];
export const SMALLEST_SEARCH = searchRequest({ base: '', scope: 'base', filter: EVERY_ENTRY, attributes: ['1.1'] });

export interface SignedIn {
  connection: LdapConnection;
  facts: LinkFacts;
}

async function bind(connection: LdapConnection, settings: DirectorySettings, host: string): Promise<string[]> {
  const { sasl, version, bindDn, password = '' } = settings;
  const response = sasl
    ? await saslBind(connection, {
        ...sasl,
        host,
        password: typeof password === 'string' ? password : Buffer.from(password).toString(),
      })
    : await connection.send(bindRequest(version, bindDn, bindDn ? password : ''));
  if (response.code !== ResultCode.success) throw new LkupError(resultProblem(response));
  return response.warnings;
}

/** RFC 4370. It is tried at once, so that a refusal does not look like an empty directory. */
async function actAs(connection: LdapConnection, identity: string): Promise<void> {
  connection.standingControls = [{ oid: Oid.proxiedAuthorization, critical: true, value: toBytes(identity) }];
  const response = await connection.send(SMALLEST_SEARCH);
  if (response.code === ResultCode.success || response.code === ResultCode.noSuchObject) return;
  const [message, advice] =
    response.code === ResultCode.unavailableCriticalExtension
      ? ['The server does not support proxied authorization', 'Sign in as that identity instead.']
      : [`The server does not let you act as ${identity}`, 'Check the identity, and your right to act for it.'];
  throw new LkupError({ ...resultProblem(response), message: `${message} (result ${response.code}).`, advice });
}

async function enter({ url, stream, tls }: Link, settings: DirectorySettings, timeoutMs: number): Promise<SignedIn> {
  const endpoint = parseLdapUrl(url);
  const connection = new LdapConnection(stream, formatAddress(endpoint), timeoutMs);
  // Since TLS 1.3, a server turns a client's certificate down only after the handshake.
  if (tls) connection.lossAdvice = CLIENT_CERTIFICATE_ADVICE;
  try {
    connection.warnings = await bind(connection, settings, endpoint.scheme === 'ldapi' ? 'localhost' : endpoint.host);
    connection.lossAdvice = undefined;
    if (settings.proxyAs) await actAs(connection, settings.proxyAs);
  } catch (error) {
    // A server that hangs, and a load balancer with nothing behind it, still accept connections.
    const isDown = !connection.isOpen || NOT_READY.some((code) => hasResultCode(error, code));
    connection.close();
    throw isDown ? new UnreachableError(toProblem(error)) : error;
  }
  connection.stallTimeoutMs = settings.stallTimeoutMs ?? STALL_TIMEOUT_MS;
  if (settings.keepAliveMs) connection.keepAlive(SMALLEST_SEARCH, settings.keepAliveMs);
  return { connection, facts: { url, tls, warnings: connection.warnings } };
}

export function checkSignIn(settings: DirectorySettings): void {
  checkSettings(settings);
  // The server would accept it, as an unauthenticated bind (RFC 4513 section 5.1.2).
  if (needsPassword(settings) && !settings.password?.length) {
    throw inputError('The password is empty.', 'Enter it, or connect without a bind DN to stay anonymous.');
  }
}

/** The only way to a connection: the tunnel, TLS, then the bind, or none at all. */
export async function signIn(settings: DirectorySettings, route: Route, urls = urlsOf(settings)): Promise<SignedIn> {
  checkSignIn(settings);
  return route.open(urls, (link) => enter(link, settings, route.timeoutMs));
}
