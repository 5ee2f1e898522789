import { urlsOf } from '../../../shared/api/identity.ts';
import { connectionError } from '../ldap/connection-problems.ts';
import { type Link, Route } from '../ldap/route.ts';
import type { DirectorySettings } from '../open-directory.ts';

/** Shorter than any web server's own limit, so that no write is sent into a connection that is just being closed. */
const IDLE_MS = 1000;
const ENDINGS = ['data', 'end', 'close'];

/** The connections to a gateway. They come by the same route as LDAP's: no HTTP agent, and so no proxy, has a say. */
export class HttpLinks {
  private readonly route: Route;
  /** The host that answered last comes first, as a replica may lag behind a write. */
  private urls: string[];
  private readonly all = new Set<Link>();
  private readonly idle = new Map<Link, () => void>();
  private tunnel: { release(): void } | undefined;
  private isClosed = false;

  constructor(settings: DirectorySettings) {
    this.route = new Route(settings);
    this.urls = urlsOf(settings);
  }

  async take(): Promise<Link> {
    for (const [link, wake] of this.idle) {
      wake();
      if (link.url === this.urls[0] && link.stream.writable) return link;
      link.stream.destroy();
    }
    this.checkOpen();
    const link = await this.route.open(this.urls, async (opened) => opened);
    this.urls = [link.url, ...this.urls.filter((url) => url !== link.url)];
    this.all.add(link);
    link.stream
      .on('error', () => link.stream.destroy())
      .on('close', () => this.all.delete(link))
      // Node's HTTP client says so once an answer is complete and the server will take another request.
      .on('free', () => this.rest(link));
    // The tunnel outlasts the connections, or each pause would cost an SSH sign-in.
    const held = await this.route.hold();
    this.tunnel?.release();
    this.tunnel = held;
    this.checkOpen();
    return link;
  }

  close(): void {
    this.isClosed = true;
    for (const { stream } of this.all) stream.destroy();
    this.tunnel?.release();
    this.tunnel = undefined;
  }

  private checkOpen(): void {
    if (!this.isClosed) return;
    this.close();
    throw connectionError('The connection was closed.', 'Connect again.');
  }

  private rest(link: Link): void {
    const { stream } = link;
    const wake = (): void => {
      clearTimeout(timer);
      this.idle.delete(link);
      for (const event of ENDINGS) stream.off(event, drop);
    };
    const drop = (): void => {
      wake();
      stream.destroy();
    };
    const timer = setTimeout(drop, IDLE_MS).unref();
    for (const event of ENDINGS) stream.on(event, drop);
    this.idle.set(link, wake);
  }
}
