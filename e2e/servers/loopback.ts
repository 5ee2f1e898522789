import { once } from 'node:events';
import net from 'node:net';
import { setTimeout } from 'node:timers/promises';

export async function listenOnLoopback(server: net.Server, port = 0): Promise<number> {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return (server.address() as net.AddressInfo).port;
}

/** A TCP server whose `close` also ends its connections. */
export async function serveOnLoopback(
  onConnection: (socket: net.Socket) => void,
): Promise<{ port: number; url: string; cut(): void; close(): void }> {
  const sockets = new Set<net.Socket>();
  const server = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
    onConnection(socket);
  });
  const port = await listenOnLoopback(server);
  const cut = (): void => {
    for (const socket of sockets) socket.destroy();
  };
  const close = (): void => {
    server.close();
    cut();
  };
  return { port, url: `ldap://127.0.0.1:${port}`, cut, close };
}

export async function untilListening(port: number, host = '127.0.0.1'): Promise<void> {
  for (const deadline = Date.now() + 20_000; ; await setTimeout(10)) {
    const socket = net.connect(port, host);
    const failure = await once(socket, 'connect').then(
      () => undefined,
      (error: Error) => error,
    );
    socket.destroy();
    if (!failure) return;
    if (Date.now() > deadline) throw failure;
  }
}
