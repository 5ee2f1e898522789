import { type Endpoint, formatAddress } from '../../../shared/ldap/url.ts';
import { LkupError } from '../../../shared/problem.ts';

export const connectionError = (message: string, advice: string): LkupError =>
  new LkupError({ kind: 'connection', message, advice });

const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_UNTRUSTED|CERT_SIGNATURE|INVALID_CA/;

export function explainSocketError(error: NodeJS.ErrnoException, endpoint: Endpoint): LkupError {
  const address = formatAddress(endpoint);
  switch (error.code) {
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
    case 'EAI_FAIL':
    case 'EINVAL':
      return connectionError(
        `The host "${endpoint.host}" was not found.`,
        'Check its spelling, and your network or VPN.',
      );
    case 'ECONNREFUSED':
      return connectionError(`Nothing is listening at ${address}.`, 'Check the port, and that the server is running.');
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
    case 'ETIMEDOUT':
      return connectionError(`${address} cannot be reached.`, 'Check your network, VPN and firewall.');
    default:
      return connectionError(`Connecting to ${address} failed (${error.code ?? error.message}).`, 'Check the address.');
  }
}

export function explainTlsError(error: NodeJS.ErrnoException, endpoint: Endpoint): LkupError {
  const certificate = `The certificate of ${formatAddress(endpoint)}`;
  const code = error.code ?? '';
  if (UNTRUSTED.test(code)) {
    return connectionError(
      `${certificate} is not trusted: no known authority signed it.`,
      'Give lkup the CA file of the authority that did.',
    );
  }
  if (code === 'CERT_HAS_EXPIRED' || code === 'CERT_NOT_YET_VALID') {
    const state = code === 'CERT_HAS_EXPIRED' ? 'has expired' : 'is not valid yet';
    return connectionError(`${certificate} ${state}.`, "Check this computer's clock, or have the certificate renewed.");
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    const names = (error as { cert?: { subjectaltname?: string } }).cert?.subjectaltname;
    return connectionError(
      `${certificate} is for another name${names ? ` (${names})` : ''}.`,
      'Connect by a name that the certificate lists.',
    );
  }
  return connectionError(
    `The TLS handshake with ${formatAddress(endpoint)} failed (${code || error.message}).`,
    'Check the port and the encryption setting: LDAPS is usually on port 636, StartTLS on 389.',
  );
}
