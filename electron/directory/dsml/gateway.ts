import { once } from 'node:events';
import http from 'node:http';
import { domainToASCII } from 'node:url';
import type { LinkFacts } from '../../../shared/api/connections.ts';
import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { DEFAULT_PORTS, formatAddress, parseGatewayUrl } from '../../../shared/ldap/url.ts';
import { hasResultCode, LkupError, toProblem } from '../../../shared/problem.ts';
import type { SearchListener } from '../ldap/connection.ts';
import { CLIENT_CERTIFICATE_ADVICE, connectionError } from '../ldap/connection-problems.ts';
import { QuestionError } from '../ldap/question.ts';
import type { Link } from '../ldap/route.ts';
import { STALL_TIMEOUT_MS } from '../ldap/sign-in.ts';
import type { DirectoryObserver, DirectorySettings } from '../open-directory.ts';
import { readAnswer } from './http-answer.ts';
import { HttpLinks } from './http-links.ts';
import type { Answer } from './soap-answer.ts';
import { envelope } from './soap-requests.ts';
import { Turns } from './turns.ts';

export const SOAP_HEADERS = { 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: '"#batchRequest"' };

/** HTTP Basic ends the name at its first colon (RFC 7617). A DN has another way to write one. */
export const basicUser = (bindDn: string): string => bindDn.replaceAll(':', '\\3a');

type Identity = Pick<DirectorySettings, 'bindDn' | 'password' | 'proxyAs'>;

export interface Exchange {
  /** One DSML request element. */
  request: string;
  soapHeader?: string;
  listener?: SearchListener;
  signal?: AbortSignal;
  /** A search of more than one entry. */
  isLong?: boolean;
  /** In the place of the profile's. */
  identity?: Identity;
  holdsPassword?: boolean;
}

function endingOf(request: string): string {
  const operation = /^<(\w+)Request/.exec(request)?.[1];
  return operation === 'search' ? 'searchResultDone' : `${operation}Response`;
}

const basicCredentials = ({ bindDn, password = '' }: Identity): string =>
  Buffer.concat([Buffer.from(`${basicUser(bindDn)}:`), Buffer.from(password)]).toString('base64');

/** A fault may quote the request or its headers, and an error goes into the log and the history. */
function dropQuotedSecrets({ problem }: LkupError, identity: Identity, holdsPassword = false): void {
  const secrets = identity.password?.length ? [`${Buffer.from(identity.password)}`, basicCredentials(identity)] : [];
  if (holdsPassword || secrets.some((secret) => problem.serverMessage?.includes(secret))) delete problem.serverMessage;
}

function post({ url, stream }: Link, body: string, identity: Identity): http.ClientRequest {
  const endpoint = parseGatewayUrl(url);
  const address = formatAddress({ ...endpoint, host: domainToASCII(endpoint.host) || endpoint.host });
  const headers = {
    ...SOAP_HEADERS,
    Host: endpoint.port === DEFAULT_PORTS[endpoint.scheme] ? address.replace(/:\d+$/, '') : address,
    Connection: 'keep-alive',
    'Accept-Encoding': 'identity',
    'Content-Length': Buffer.byteLength(body),
    ...(identity.bindDn && { Authorization: `Basic ${basicCredentials(identity)}` }),
  };
  return http.request({ method: 'POST', path: endpoint.path, headers, createConnection: () => stream }).end(body);
}

/** Sends each request once, in an HTTP request of its own, and follows no redirect. */
export class Gateway {
  /** Of the latest connection. */
  facts: Omit<LinkFacts, 'warnings'>;
  onMoved: (() => void) | undefined;
  private readonly settings: DirectorySettings;
  private readonly observer: DirectoryObserver;
  private readonly links: HttpLinks;
  /** Apart, because a long search may wait for reads. */
  private readonly turns = { long: new Turns(), short: new Turns() };
  private isDown = false;
  private hasAnswered = false;
  /** Set once no request may be tried: a password that has been changed would lock the account. */
  private refusal: unknown;

  constructor(settings: DirectorySettings, observer: DirectoryObserver) {
    this.settings = settings;
    this.observer = observer;
    this.links = new HttpLinks(settings);
    this.facts = { url: settings.url };
  }

  send(exchange: Exchange): Promise<Answer> {
    return this.turns[exchange.isLong ? 'long' : 'short'].run(async () => {
      if (this.refusal) throw this.refusal;
      const isOwn = !exchange.identity && !!this.settings.bindDn;
      try {
        const link = await this.links.take().catch((error) => Promise.reject(this.lost(error)));
        const hasMoved = link.url !== this.facts.url;
        this.facts = { url: link.url, tls: link.tls };
        if (hasMoved) this.onMoved?.();
        const answer = await this.exchange(link, exchange);
        // Some gateways report a refused sign-in as the result of the search.
        if (isOwn && answer.code === ResultCode.invalidCredentials && exchange.request.startsWith('<searchRequest'))
          throw new LkupError(resultProblem(answer));
        return answer;
      } catch (error) {
        const isSecretWrong = error instanceof QuestionError && error.question.kind === 'needs-secret';
        if (isSecretWrong || (isOwn && hasResultCode(error, ResultCode.invalidCredentials)))
          this.refusal = this.lost(error);
        throw error;
      }
    }, exchange.signal);
  }

  close(): void {
    this.refusal = connectionError('The connection was closed.', 'Connect again.');
    this.links.close();
  }

  private lost(error: unknown): unknown {
    if (!this.refusal) this.observer.linkChanged?.(toProblem(error));
    this.isDown = true;
    return error;
  }

  private async exchange(link: Link, exchange: Exchange): Promise<Answer> {
    const { request, soapHeader, listener, signal, identity = this.settings } = exchange;
    const { stallTimeoutMs = STALL_TIMEOUT_MS } = this.settings;
    const address = formatAddress(parseGatewayUrl(link.url));
    const outgoing = post(link, envelope(request, identity.proxyAs, soapHeader), identity);
    const cut = (): void => void outgoing.destroy();
    let hasStalled = false;
    /** Only the wait for the gateway is timed, not that for a slow reader. */
    const arrival = async <Result>(waiting: Promise<Result>): Promise<Result> => {
      const timer = setTimeout(() => {
        hasStalled = true;
        cut();
      }, stallTimeoutMs);
      try {
        return await waiting;
      } catch (error) {
        signal?.throwIfAborted();
        const silence = `${address} has not answered for ${stallTimeoutMs / 1000} seconds.`;
        throw this.lost(
          hasStalled
            ? connectionError(silence, 'Check the gateway and your network, then try again.')
            : this.broken(address, link, error),
        );
      } finally {
        clearTimeout(timer);
      }
    };
    // Once the answer has begun, an error reaches its reader too.
    outgoing.on('error', cut);
    signal?.addEventListener('abort', cut);
    if (signal?.aborted) cut();
    try {
      const [incoming] = (await arrival(once(outgoing, 'response'))) as [http.IncomingMessage];
      const chunks = incoming[Symbol.asyncIterator]();
      const expected = { address, ending: endingOf(request), proxyAs: identity.proxyAs };
      const answer = await readAnswer(incoming, () => arrival(chunks.next()), expected, { listener, signal });
      if (this.isDown) this.observer.linkChanged?.(undefined);
      [this.isDown, this.hasAnswered] = [false, true];
      return answer;
    } catch (error) {
      cut();
      if (error instanceof LkupError) dropQuotedSecrets(error, identity, exchange.holdsPassword);
      throw error;
    } finally {
      signal?.removeEventListener('abort', cut);
    }
  }

  private broken(address: string, { tls }: Link, error: unknown): LkupError {
    const checkScheme = 'Check the port, and whether the URL must start with https://.';
    if ((error as NodeJS.ErrnoException).code?.startsWith('HPE_'))
      return connectionError(`${address} did not answer in HTTP.`, checkScheme);
    // Since TLS 1.3, a server turns a client's certificate down only after the handshake.
    const advice = this.hasAnswered
      ? 'lkup connects again with your next action.'
      : tls
        ? CLIENT_CERTIFICATE_ADVICE
        : checkScheme;
    return connectionError(`The connection to ${address} was lost before the answer was complete.`, advice);
  }
}
