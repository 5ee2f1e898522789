import net from 'node:net';
import tls from 'node:tls';
import { type Endpoint, formatAddress } from '../../../shared/ldap/url.ts';
import { connectionError, explainSocketError, explainTlsError } from './connection-problems.ts';

function whenReady<Socket extends net.Socket>(
  socket: Socket,
  event: 'connect' | 'secureConnect',
  endpoint: Endpoint,
  timeoutMs: number,
): Promise<Socket> {
  const [step, explain] =
    event === 'connect' ? ['Connecting to', explainSocketError] : ['The TLS handshake with', explainTlsError];
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      clearTimeout(timer);
      socket.destroy();
      reject(error);
    };
    const timer = setTimeout(() => {
      const message = `${step} ${formatAddress(endpoint)} took more than ${timeoutMs / 1000} seconds.`;
      fail(connectionError(message, 'Check the port, the encryption setting, and your VPN or firewall.'));
    }, timeoutMs);
    socket.on('error', (error) => fail(explain(error, endpoint)));
    socket.once(event, () => {
      clearTimeout(timer);
      resolve(socket);
    });
  });
}

export function openSocket(endpoint: Endpoint, timeoutMs: number): Promise<net.Socket> {
  const { host, port } = endpoint;
  const socket = net.connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 });
  return whenReady(socket, 'connect', endpoint, timeoutMs);
}

/** With `ca`, only that authority is trusted. */
export function secureSocket(
  socket: net.Socket,
  endpoint: Endpoint,
  ca: string | undefined,
  timeoutMs: number,
): Promise<tls.TLSSocket> {
  const { host } = endpoint;
  // Without `host`, Node checks the name "localhost". SNI carries no addresses (RFC 6066 section 3).
  const servername = net.isIP(host) ? undefined : host;
  const secure = tls.connect({ socket, host, servername, ca, rejectUnauthorized: true });
  return whenReady(secure, 'secureConnect', endpoint, timeoutMs);
}
