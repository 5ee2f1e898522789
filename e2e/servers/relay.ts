import net from 'node:net';
import { serveOnLoopback } from './loopback.ts';

const LINGER_MS = 3000;

export interface Relay {
  port: number;
  url: string;
  /** What each client connection has sent. */
  sent: Buffer[][];
  /** Sees each chunk before it is passed on. Returning false drops it. */
  onRequest?: (chunk: Buffer) => boolean;
  onReply?: (chunk: Buffer) => boolean;
  /** Ends the open connections, as a firewall would. New ones still work. */
  cut(): void;
  close(): void;
}

/** Stands between lkup and a real server on loopback, to watch the bytes and to break the link. */
export async function startRelay(targetPort: number): Promise<Relay> {
  const relay: Relay = {
    sent: [],
    ...(await serveOnLoopback((client) => {
      const chunks: Buffer[] = [];
      relay.sent.push(chunks);
      const server = net.connect({ port: targetPort, host: '127.0.0.1', noDelay: true });
      client.on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        if (relay.onRequest?.(chunk) !== false) server.write(chunk);
      });
      server.on('data', (chunk: Buffer) => {
        if (relay.onReply?.(chunk) !== false) client.write(chunk);
      });
      // As over a real network, the server learns of a dead client only later. OpenLDAP 2.5.13 can crash
      // if it learns of it in the instant in which it queues or commits the writes of a transaction.
      client.on('close', () => setTimeout(() => server.end(), LINGER_MS).unref());
      server.on('error', () => client.destroy()).on('close', () => client.end());
    })),
  };
  return relay;
}
