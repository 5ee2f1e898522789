import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { type WebSocket, WebSocketServer } from 'ws';
import { inputError } from '../../shared/problem.ts';
import { App } from '../app.ts';
import { SECURITY_HEADERS } from '../content-security-policy.ts';
import type { Launch } from '../launch.ts';
import { Session } from '../session.ts';
import { Downloads } from './downloads.ts';

export interface BrowserOptions {
  port: number;
  /** Random unless given. */
  token?: string;
  home: string;
  rendererFolder: string;
  launch?: Launch;
}

// Any port, because `ssh -L` may forward from another one. Any other name would be DNS rebinding.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

/** The path after the token, for a request that may be served. */
function admittedPath(request: IncomingMessage, prefix: Buffer): string | undefined {
  const { host = '', origin } = request.headers;
  const url = Buffer.from(request.url ?? '');
  const hasToken = url.length >= prefix.length && timingSafeEqual(url.subarray(0, prefix.length), prefix);
  const isOwnPage = origin === undefined ? !request.headers.upgrade : origin === `http://${host}`;
  return hasToken && isOwnPage && LOOPBACK_HOST.test(host) ? url.subarray(prefix.length - 1).toString() : undefined;
}

function startSession(app: App, socket: WebSocket): void {
  const session = new Session(app, {
    send: (message) => socket.send(message),
    onMessage: (listener) => socket.on('message', (data) => listener(data as Buffer)),
  });
  socket.on('close', () => session.close()).on('error', () => socket.terminate());
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain' }).end(text);
}

/** Serves the app on loopback, to whoever has the returned URL. */
export async function serveBrowser(options: BrowserOptions): Promise<{ url: string; close(): void }> {
  const prefix = Buffer.from(`/${options.token || randomBytes(24).toString('base64url')}/`);
  const downloads = new Downloads();
  const app = new App({ saveFile: (name, write) => downloads.offer(name, write) }, options.home, options.launch);
  const serveFile = sirv(options.rendererFolder, { dev: true });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 256 * 1024 * 1024 });

  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
    const path = admittedPath(request, prefix);
    if (path === undefined) return refuse(response, 403, 'Open the URL that lkup printed when it started.');
    if (downloads.serve(path, response)) return;
    request.url = path;
    serveFile(request, response, () => refuse(response, 404, 'Not found.'));
  });
  server.on('upgrade', (request, socket, head) => {
    if (admittedPath(request, prefix) === '/api')
      sockets.handleUpgrade(request, socket, head, (ws) => startSession(app, ws));
    else socket.on('error', () => socket.destroy()).end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });

  await once(server.listen(options.port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    throw inputError(`Port ${options.port} ${cause}.`, 'Choose another with --port.');
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`,
    close: () => {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
      void app.close().then(() => downloads.close());
    },
  };
}
