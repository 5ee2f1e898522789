import { Oid } from '../../../shared/ldap/oids.ts';
import { ResultCode } from '../../../shared/ldap/result-codes.ts';
import { hasResultCode, toProblem } from '../../../shared/problem.ts';
import { observed } from '../observed.ts';
import type { DirectoryObserver, DirectorySettings } from '../open-directory.ts';
import { identityIn } from '../server/who-am-i.ts';
import type { LdapConnection } from './connection.ts';
import { connectionError } from './connection-problems.ts';
import { QuestionError } from './question.ts';
import { extendedRequest } from './requests.ts';
import { Route } from './route.ts';
import { type SignedIn, signIn } from './sign-in.ts';

/** Searches beyond this many wait their turn, so that one window cannot flood a server. */
const MAX_LEASES = 6;
const MAX_IDLE = 2;

/**
 * One connection that reads and writes share, and one of its own for each running search:
 * OpenLDAP keeps the state of only one paged search for a connection.
 */
export class ConnectionPool {
  private readonly settings: DirectorySettings;
  private readonly observer: DirectoryObserver;
  private readonly route: Route;
  /** Each with the URL of its host. */
  private readonly all = new Map<LdapConnection, string>();
  /** That of the shared connection. The others go there too, as a replica may lag behind a write. */
  private currentUrl: string;
  private readonly waiting: (() => void)[] = [];
  private idle: LdapConnection[] = [];
  private leases = 0;
  private sharedConnection: Promise<LdapConnection> | undefined;
  private linkIsDown = false;
  /** Set once no new connection may be tried. */
  private refusal: unknown;

  constructor(settings: DirectorySettings, observer: DirectoryObserver) {
    this.settings = settings;
    this.observer = observer;
    this.route = new Route(settings);
    this.currentUrl = settings.url;
  }

  shared(): Promise<LdapConnection> {
    const lost = (error: unknown): void => {
      this.sharedConnection = undefined;
      this.linkIsDown = true;
      for (const connection of this.idle) this.discard(connection);
      this.observer.linkChanged?.(toProblem(error));
    };
    this.sharedConnection ??= this.open(undefined, lost).then(
      ({ connection, facts }) => {
        this.currentUrl = facts.url;
        this.observer.signedIn?.(facts, () =>
          this.shared()
            .then((shared) => shared.send(extendedRequest(Oid.whoAmI)))
            .then(identityIn),
        );
        if (this.linkIsDown) this.observer.linkChanged?.(undefined);
        this.linkIsDown = false;
        return connection;
      },
      (error) => {
        lost(error);
        throw error;
      },
    );
    return this.sharedConnection;
  }

  /** A connection whose work threw is closed, as it may hold the state of a half-read search. */
  async lease<Result>(work: (connection: LdapConnection) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    while (this.leases >= MAX_LEASES) await this.nextRelease(signal);
    this.leases++;
    let connection: LdapConnection | undefined;
    try {
      await this.shared();
      connection = this.idle.pop() ?? (await this.open([this.currentUrl])).connection;
      const result = await work(connection);
      if (this.all.get(connection) === this.currentUrl && this.idle.length < MAX_IDLE) this.idle.push(connection);
      else this.discard(connection);
      return result;
    } catch (error) {
      if (connection) this.discard(connection);
      throw error;
    } finally {
      this.leases--;
      for (const wake of this.waiting.splice(0)) wake();
    }
  }

  /** For work without an end, which must not make searches wait. */
  async dedicated<Result>(work: (connection: LdapConnection) => Promise<Result>): Promise<Result> {
    await this.shared();
    const { connection } = await this.open([this.currentUrl]);
    return work(connection).finally(() => this.discard(connection));
  }

  /** A simple bind as that entry and nobody else, by the same route. */
  async checkPassword(bindDn: string, password: string): Promise<string[]> {
    const settings = { ...this.settings, bindDn, password, sasl: undefined, proxyAs: undefined };
    const { connection } = await signIn(settings, this.route, [this.currentUrl]);
    connection.close();
    return connection.warnings;
  }

  close(): void {
    this.refusal = connectionError('The connection was closed.', 'Connect again.');
    for (const connection of this.all.keys()) this.discard(connection);
  }

  private async nextRelease(signal?: AbortSignal): Promise<void> {
    await new Promise<void>((resolve) => {
      this.waiting.push(resolve);
      signal?.addEventListener('abort', () => resolve(), { once: true });
    });
    signal?.throwIfAborted();
  }

  private async open(urls?: string[], onLost?: (error: unknown) => void): Promise<SignedIn> {
    if (this.refusal) throw this.refusal;
    const { connection, facts } = await observed(this.observer, { kind: 'bind' }, () =>
      signIn(this.settings, this.route, urls),
    ).catch((error) => {
      // Trying a password that has been changed again and again would lock the account.
      const isSecretWrong = error instanceof QuestionError && error.question.kind === 'needs-secret';
      if (isSecretWrong || hasResultCode(error, ResultCode.invalidCredentials)) this.refusal = error;
      throw error;
    });
    if (this.refusal) {
      connection.close();
      throw this.refusal;
    }
    this.all.set(connection, facts.url);
    connection.onLost = (error) => {
      this.discard(connection);
      onLost?.(error);
    };
    return { connection, facts };
  }

  private discard(connection: LdapConnection): void {
    this.all.delete(connection);
    this.idle = this.idle.filter((each) => each !== connection);
    connection.close();
  }
}
