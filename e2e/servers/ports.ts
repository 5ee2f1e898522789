import { randomInt } from 'node:crypto';
import net from 'node:net';
import { promisify } from 'node:util';
import { listenOnLoopback } from './loopback.ts';

/** The ports and their guards lie below 32768, where systems start to hand out ports of their own choice. */
const FIRST_PORT = 20_000;
const PORT_COUNT = 6000;

async function occupy(port: number): Promise<net.Server | undefined> {
  const server = net.createServer((socket) => socket.destroy()).unref();
  return listenOnLoopback(server, port).then(
    () => server,
    () => undefined,
  );
}

const release = (server: net.Server): Promise<void> => promisify(server.close).call(server);

/**
 * A port on which nothing listens, for a server that cannot pick its own or for a connection that must be refused.
 * A listener on a guard port keeps every other caller, in any process, off it until this process ends.
 */
export async function reservePort(from = FIRST_PORT + randomInt(PORT_COUNT)): Promise<number> {
  for (let step = 0; step < PORT_COUNT; step++) {
    const port = FIRST_PORT + ((from - FIRST_PORT + step) % PORT_COUNT);
    const guard = await occupy(port + PORT_COUNT);
    if (!guard) continue;
    const probe = await occupy(port);
    await release(probe ?? guard);
    if (probe) return port;
  }
  throw new Error(`No port is free from ${FIRST_PORT} to ${FIRST_PORT + PORT_COUNT - 1}.`);
}
