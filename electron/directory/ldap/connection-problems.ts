import { type Endpoint, formatAddress } from '../../../shared/ldap/url.ts';
import { LkupError } from '../../../shared/problem.ts';

export const connectionError = (message: string, advice: string): LkupError =>
  new LkupError({ kind: 'connection', message, advice });

/** The host is not at work, and has judged no credentials. Only this makes lkup try the next host. */
export class UnreachableError extends LkupError {}

export class HandshakeError extends UnreachableError {}

export const CLIENT_CERTIFICATE_ADVICE =
  'The server may demand a client certificate, or not accept the one that it got.';

export const unreachable = (message: string, advice: string): UnreachableError =>
  new UnreachableError({ kind: 'connection', message, advice });

export const tookTooLong = (step: string, timeoutMs: number): UnreachableError =>
  unreachable(
    `${step} took more than ${timeoutMs / 1000} seconds.`,
    'Check the port, the encryption setting, and your VPN or firewall.',
  );

export function explainSocketError(error: NodeJS.ErrnoException, endpoint: Endpoint): LkupError {
  const address = formatAddress(endpoint);
  if (endpoint.scheme === 'ldapi') {
    return error.code === 'EACCES'
      ? unreachable(`You may not use ${address}.`, "Check the socket's owner and mode.")
      : unreachable(`Nothing is listening at ${address}.`, 'Check the path, and that the server is running.');
  }
  switch (error.code) {
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
    case 'EAI_FAIL':
    case 'EINVAL':
      return unreachable(`The host "${endpoint.host}" was not found.`, 'Check its spelling, and your network or VPN.');
    case 'ECONNREFUSED':
      return unreachable(`Nothing is listening at ${address}.`, 'Check the port, and that the server is running.');
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
    case 'ETIMEDOUT':
      return unreachable(`${address} cannot be reached.`, 'Check your network, VPN and firewall.');
    default:
      return unreachable(`Connecting to ${address} failed (${error.code ?? error.message}).`, 'Check the address.');
  }
}

export function explainTlsError(error: NodeJS.ErrnoException, endpoint: Endpoint): LkupError {
  return new HandshakeError({
    kind: 'connection',
    message: `The TLS handshake with ${formatAddress(endpoint)} failed (${error.code ?? error.message}).`,
    advice: /ALERT_(HANDSHAKE_FAILURE|.*CERTIFICATE|UNKNOWN_CA)/.test(error.code ?? '')
      ? CLIENT_CERTIFICATE_ADVICE
      : endpoint.scheme === 'https'
        ? 'Check the port, and that the gateway speaks HTTPS there.'
        : 'Check the port and the encryption setting: LDAPS is usually on port 636, StartTLS on 389.',
  });
}
