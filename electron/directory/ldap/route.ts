import type { Duplex } from 'node:stream';
import tls from 'node:tls';
import type { TlsFacts } from '../../../shared/api/connections.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { type Endpoint, formatAddress, parseServerUrl, startsWithTls } from '../../../shared/ldap/url.ts';
import { LkupError, toProblem } from '../../../shared/problem.ts';
import type { DirectorySettings } from '../open-directory.ts';
import { LdapConnection } from './connection.ts';
import { HandshakeError, UnreachableError } from './connection-problems.ts';
import { extendedRequest } from './requests.ts';
import { Tunnel } from './ssh/tunnel.ts';
import { readClientCertificate } from './tls/client-certificate.ts';
import { judgeCertificate } from './tls/server-certificate.ts';
import { authoritiesFor } from './tls/system-authorities.ts';
import { openSocket, shakeHands } from './transport.ts';

const CONNECT_TIMEOUT_MS = 15_000;

/** A way to one host, with its certificate checked, on which nobody has signed in yet. */
export interface Link {
  url: string;
  stream: Duplex;
  tls?: TlsFacts;
}

async function requestStartTls(stream: Duplex, address: string, timeoutMs: number): Promise<Duplex> {
  const connection = new LdapConnection(stream, address, timeoutMs);
  const response = await connection.send(extendedRequest(Oid.startTls)).catch((error) => {
    throw new UnreachableError(toProblem(error));
  });
  if (response.code === ResultCode.success) return connection.detach();
  stream.destroy();
  throw new LkupError({
    kind: 'connection',
    message: `${address} refused StartTLS (result ${response.code}), so nothing more was sent.`,
    serverMessage: resultProblem(response).serverMessage,
    advice: 'Use LDAPS, or have TLS set up on the server.',
  });
}

/** How a profile's hosts are reached: directly or through its tunnel, and with its TLS settings. */
export class Route {
  readonly timeoutMs: number;
  private readonly settings: DirectorySettings;
  private readonly tunnel: Tunnel | undefined;
  /** Made once, as reading the system's authorities takes a while. */
  private contexts: { plain: tls.SecureContext; identified?: tls.SecureContext } | undefined;

  constructor(settings: DirectorySettings) {
    this.settings = settings;
    this.timeoutMs = settings.connectTimeoutMs ?? CONNECT_TIMEOUT_MS;
    this.tunnel = settings.tunnel && new Tunnel(settings.tunnel, settings, this.timeoutMs);
  }

  /** Has `enter` try each host until one is at work. Any other failure, such as a bad certificate, ends the search. */
  async open<Entered>(urls: string[], enter: (link: Link) => Promise<Entered>): Promise<Entered> {
    if (this.settings.startTls || startsWithTls(this.settings.url)) await this.prepareTls();
    const held = await this.hold();
    const failures: UnreachableError[] = [];
    try {
      for (const url of urls) {
        try {
          return await enter(await this.openHost(url));
        } catch (error) {
          if (!(error instanceof UnreachableError) || urls.length === 1) throw error;
          failures.push(error);
        }
      }
    } finally {
      held?.release();
    }
    const message = `None of the ${urls.length} hosts could be reached. ${failures.map((each) => each.message).join(' ')}`;
    throw new LkupError({ kind: 'connection', message, advice: failures[0]?.problem.advice });
  }

  /** Keeps the tunnel, if there is one, open until it is released. */
  async hold(): Promise<{ release(): void } | undefined> {
    return this.tunnel?.hold();
  }

  private async prepareTls(): Promise<void> {
    if (this.contexts) return;
    const { clientCertificate } = this.settings;
    const own = clientCertificate && (await readClientCertificate(clientCertificate, this.settings));
    const ca = authoritiesFor(this.settings);
    this.contexts = {
      plain: tls.createSecureContext({ ca }),
      identified: own && tls.createSecureContext({ ...own, ca }),
    };
  }

  private async openHost(url: string): Promise<Link> {
    const endpoint = parseServerUrl(url);
    if (!this.contexts) return { url, stream: await this.connect(endpoint) };
    const { plain, identified } = this.contexts;
    if (identified) {
      // Node lets us judge a server only after the handshake, so the first one goes without the client certificate.
      // Before TLS 1.3, a server that demands one breaks that handshake off.
      const trial = await this.connectSecurely(endpoint, plain).catch((error) => {
        if (!(error instanceof HandshakeError)) throw error;
      });
      trial?.stream.destroy();
    }
    return { url, ...(await this.connectSecurely(endpoint, identified ?? plain)) };
  }

  private connect(endpoint: Endpoint): Promise<Duplex> {
    return this.tunnel?.forward(endpoint) ?? openSocket(endpoint, this.timeoutMs);
  }

  private async connectSecurely(endpoint: Endpoint, context: tls.SecureContext): Promise<Omit<Link, 'url'>> {
    let bare = await this.connect(endpoint);
    if (endpoint.scheme === 'ldap') bare = await requestStartTls(bare, formatAddress(endpoint), this.timeoutMs);
    const stream = await shakeHands(bare, endpoint, context, this.timeoutMs);
    try {
      return { stream, tls: judgeCertificate(stream, endpoint, this.settings) };
    } catch (error) {
      stream.destroy();
      throw error;
    }
  }
}
