import type { RequestControl } from '../../../shared/ldap/change.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { LIMIT_CODES, ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { LkupError } from '../../../shared/problem.ts';
import type { SearchListener } from '../ldap/connection.ts';
import { connectionError } from '../ldap/connection-problems.ts';
import type { Response } from '../ldap/responses.ts';
import { pagedSearch } from '../server/paged-search.ts';
import type { SentSearch } from '../server/whole-search.ts';
import type { Gateway } from './gateway.ts';
import { RequestRejected } from './gateway-problems.ts';
import type { Answer } from './soap-answer.ts';
import { SMALLEST_SEARCH, searchElement, sessionHeader } from './soap-requests.ts';

/** Beyond this many entries, a search that breaks off is not begun again. */
const MAX_REMEMBERED = 20_000;
const CANNOT_PAGE_ADVICE = 'The gateway cannot continue a paged search. Narrow the search, or connect by LDAP.';

/** This way of paging does not work on this gateway. */
class CannotPage extends Error {}

/**
 * A paging cookie holds for one LDAP connection, and many gateways open a new one for each request. So if a later page
 * fails, the search begins again in a session, and then without paging. No entry is delivered twice.
 */
export class GatewayPaging {
  private readonly gateway: Gateway;
  private readonly search: SentSearch;
  private readonly delivered = new Set<string>();
  private readonly listener: SearchListener;
  private hasCookies = false;

  constructor(gateway: Gateway, search: SentSearch) {
    this.gateway = gateway;
    this.search = search;
    this.listener = {
      ...search.listener,
      sink: (batch) => {
        const fresh = batch.filter(({ dn }) => !this.delivered.has(dn));
        if (this.canBeginAgain) for (const { dn } of fresh) this.delivered.add(dn);
        return fresh.length > 0 ? search.listener.sink(fresh) : undefined;
      },
    };
  }

  async run(): Promise<Response> {
    const { controls, query } = this.search;
    for (const attempt of [() => this.page((all, listener) => this.send(all, listener)), () => this.pageInSession()]) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof CannotPage)) throw error;
      }
    }
    const response = await this.send(controls, this.listener);
    if (response.code !== ResultCode.sizeLimitExceeded || query.sizeLimit) return response;
    throw new LkupError({ ...resultProblem(response), advice: CANNOT_PAGE_ADVICE });
  }

  private get canBeginAgain(): boolean {
    return this.delivered.size < MAX_REMEMBERED;
  }

  private send(controls: RequestControl[], listener: SearchListener, soapHeader?: string): Promise<Answer> {
    const { query, signal } = this.search;
    return this.gateway.send({ request: searchElement(query, controls), listener, signal, soapHeader, isLong: true });
  }

  private page(send: Parameters<typeof pagedSearch>[0]): Promise<Response> {
    let firstDn: string | undefined;
    let hasTurned = false;
    const sendPage: typeof send = async (controls, listener) => {
      const mayGiveUp = (): boolean => hasTurned && this.canBeginAgain;
      const sink: SearchListener['sink'] = (batch) => {
        // A server may take a cookie that it does not know for none.
        if (mayGiveUp() && batch[0]?.dn === firstDn) throw new CannotPage();
        firstDn ??= batch[0]?.dn;
        return listener.sink(batch);
      };
      const response = await send(controls, { ...listener, sink }).catch((error) => {
        throw mayGiveUp() && error instanceof RequestRejected ? new CannotPage() : error;
      });
      const isSuccess = response.code === ResultCode.success;
      if (mayGiveUp() && !isSuccess && !LIMIT_CODES.includes(response.code)) throw new CannotPage();
      // Without the server's own word that this page is the last, it may be only the first of many.
      const isVouchedFor = response.controls.some(({ oid }) => oid === Oid.pagedResults);
      if (isSuccess && !isVouchedFor && this.canBeginAgain) throw new CannotPage();
      if (isSuccess && !isVouchedFor && hasTurned)
        throw connectionError('The gateway did not say whether more pages follow.', CANNOT_PAGE_ADVICE);
      hasTurned ||= isSuccess;
      this.hasCookies ||= isVouchedFor;
      return response;
    };
    return pagedSearch(sendPage, this.search.controls, this.listener);
  }

  private async pageInSession(): Promise<Response> {
    if (!this.hasCookies) throw new CannotPage();
    const { signal } = this.search;
    // Any gateway but Microsoft's refuses the header, or passes over it.
    const begun = await this.gateway
      .send({ request: SMALLEST_SEARCH, soapHeader: sessionHeader('BeginSession'), signal })
      .catch(() => undefined);
    const id = begun?.sessionId;
    if (!id) throw new CannotPage();
    try {
      return await this.page((controls, listener) => this.send(controls, listener, sessionHeader('Session', id)));
    } finally {
      // The gateway ends it in time anyway, so nothing waits for this.
      this.gateway
        .send({ request: SMALLEST_SEARCH, soapHeader: sessionHeader('EndSession', id) })
        .catch(() => undefined);
    }
  }
}
