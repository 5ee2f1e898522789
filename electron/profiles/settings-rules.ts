import { takesPassword } from '../../shared/api/identity.ts';
import {
  isGatewayProfile,
  type SaslSettings,
  type ServerSettings,
  type TunnelSettings,
} from '../../shared/api/profiles.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { parseServerUrl, startsWithTls } from '../../shared/ldap/url.ts';
import { inputError } from '../../shared/problem.ts';

/** RFC 4513 section 5.2.1.8. */
function checkAuthorizationId(identity: string | undefined): void {
  if (identity === undefined) return;
  if (!/^(dn|u):./.test(identity))
    throw inputError(`"${identity}" is not an authorization identity.`, 'Write dn: and a DN, or u: and a user name.');
  if (identity.startsWith('dn:')) parseDn(identity.slice(3));
}

function checkSasl(
  { mechanism, user, authorizationId }: SaslSettings,
  settings: ServerSettings,
  hasTls: boolean,
): void {
  if (settings.bindDn) throw inputError('SASL does not use a bind DN.', 'Leave it out, or use a simple bind.');
  if (takesPassword(mechanism) && !user) throw inputError(`${mechanism} needs a user name.`, 'Give one.');
  if (mechanism === 'GSSAPI' && !hasTls)
    throw inputError('Kerberos needs TLS, as lkup adds no security layer of its own.', 'Use StartTLS or LDAPS.');
  if (mechanism === 'EXTERNAL' && !settings.clientCertificate && parseServerUrl(settings.url).scheme !== 'ldapi')
    throw inputError(
      'EXTERNAL needs a client certificate or a local socket.',
      'Choose a certificate, or use ldapi://.',
    );
  checkAuthorizationId(authorizationId);
}

function checkTunnel({ host, user, method, key, hostKey }: TunnelSettings): void {
  if (!/^[^\s/@]+$/.test(host)) throw inputError('The SSH host is missing or not valid.', 'Enter its name or address.');
  if (!user) throw inputError('The SSH user is missing.', 'Enter your user name on the SSH host.');
  if (method === 'key' && !key) throw inputError('The SSH key is missing.', 'Choose its file.');
  if (hostKey !== undefined && !/^SHA256:[A-Za-z0-9+/]{43}$/.test(hostKey))
    throw inputError(
      `"${hostKey}" is not the fingerprint of an SSH key.`,
      'Write it as `ssh-keygen -l` does: SHA256:...',
    );
}

function checkGateway({ startTls, sasl, version, keepAliveMs, bindDn }: ServerSettings): void {
  if (startTls) throw inputError('A DSML gateway has no StartTLS.', 'Use an https:// URL.');
  if (sasl) throw inputError('A DSML gateway has no SASL.', 'Sign in with a DN or user name and a password.');
  if (version === 2) throw inputError('A DSML gateway has no LDAP version 2.', 'Leave it out.');
  if (keepAliveMs) throw inputError('A DSML gateway has no connection to keep alive.', 'Leave it out.');
  if (bindDn.includes(':') && !bindDn.includes('='))
    throw inputError('HTTP Basic cannot carry a user name with a colon.', "Give the account's DN.");
}

/** Refuses settings that contradict each other, so that none is silently left out. */
export function checkSettings(settings: ServerSettings): void {
  const { startTls, version, sasl, proxyAs, tunnel, clientCertificate, pins = {}, fallbackUrls = [] } = settings;
  const { scheme } = parseServerUrl(settings.url);
  const hasTls = startTls || startsWithTls(settings.url);
  if (isGatewayProfile(settings)) checkGateway(settings);
  for (const url of fallbackUrls) {
    const other = parseServerUrl(url);
    if (other.scheme !== scheme || !other.host)
      throw inputError(`The further host ${url} does not fit the first.`, `Write it like ${scheme}://host.`);
  }
  const beyondVersion2 = startTls ? 'StartTLS' : sasl ? 'SASL' : proxyAs && 'proxied authorization';
  if (version === 2 && beyondVersion2)
    throw inputError(`LDAP version 2 has no ${beyondVersion2}.`, `Use version 3${startTls ? ', or LDAPS' : ''}.`);
  if (startTls && scheme === 'ldapi') throw inputError('A local socket does not use StartTLS.', 'Leave it out.');
  if (!hasTls && (clientCertificate || Object.keys(pins).length > 0))
    throw inputError(
      `A ${clientCertificate ? 'client certificate' : 'pin'} needs TLS.`,
      scheme === 'http' ? 'Use https://.' : 'Use StartTLS or LDAPS.',
    );
  if (sasl) checkSasl(sasl, settings, hasTls);
  if (tunnel) checkTunnel(tunnel);
  checkAuthorizationId(proxyAs);
}
