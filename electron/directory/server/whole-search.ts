import type { RequestControl } from '../../../shared/ldap/change.ts';
import { isDeletedObject, SHOW_DELETED } from '../../../shared/ldap/deleted-objects.ts';
import { sameDn } from '../../../shared/ldap/dn-comparison.ts';
import { type Entry, textsOf } from '../../../shared/ldap/entry.ts';
import { EVERY_ENTRY, equals } from '../../../shared/ldap/filter.ts';
import { MANAGE_DSA_IT, referralUrls } from '../../../shared/ldap/links.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { problemOfCode, ResultCode } from '../../../shared/ldap/result-codes.ts';
import { namingContexts, type ServerFamily } from '../../../shared/ldap/root-dse.ts';
import { type SearchOutcome, type SearchQuery, STOPPED } from '../../../shared/ldap/search.ts';
import { parseLdapUrl } from '../../../shared/ldap/url.ts';
import { inputError, LkupError, problemOf, toProblem } from '../../../shared/problem.ts';
import type { EntrySink, FoundEntry } from '../directory.ts';
import { BerError } from '../ldap/ber.ts';
import type { SearchListener } from '../ldap/connection.ts';
import { connectionError } from '../ldap/connection-problems.ts';
import { checkSorted, pagingCookie, sorting } from '../ldap/controls.ts';
import type { Response } from '../ldap/responses.ts';
import { isRanged, withAllValues } from './ranges.ts';
import { problemIn, succeeded } from './succeeded.ts';

/** A search as it is sent. If it is paged, it takes a request for each page. */
export interface SentSearch {
  query: SearchQuery;
  controls: RequestControl[];
  isPaged: boolean;
  listener: SearchListener;
  signal?: AbortSignal;
}

export interface SearchedServer {
  send(search: SentSearch): Promise<Response>;
  rootDse: Entry;
  family: ServerFamily;
  hasControls: boolean;
}

const hostOf = (url: string): string | undefined => /^\w+:\/\/([^/]*)/.exec(url)?.[1]?.toLowerCase();
const asFound = (entry: Entry): FoundEntry => ({ dn: entry.dn, decode: () => entry });

const blamed = (error: unknown): unknown =>
  error instanceof BerError
    ? connectionError(`The server sent a malformed control: ${error.message}.`, 'Search without it.')
    : error;

/** Samba ignores the size limit. */
function limited(sink: EntrySink, limit: number): EntrySink {
  let room = limit;
  return (batch) => {
    const fitting = batch.slice(0, room);
    room -= fitting.length;
    if (fitting.length === batch.length) return sink(batch);
    return Promise.resolve(fitting.length > 0 ? sink(fitting) : undefined).then(() => {
      throw new LkupError(problemOfCode(ResultCode.sizeLimitExceeded));
    });
  };
}

/** One search, with the further requests that it takes to make its result whole. */
export class WholeSearch {
  private readonly server: SearchedServer;
  private readonly signal: AbortSignal | undefined;
  private readonly referrals = new Set<string>();

  constructor(server: SearchedServer, signal?: AbortSignal) {
    this.server = server;
    this.signal = signal;
  }

  async run(query: SearchQuery, receiver: EntrySink): Promise<SearchOutcome> {
    const sink = query.sizeLimit ? limited(receiver, query.sizeLimit) : receiver;
    const outcome: SearchOutcome = { referrals: [] };
    try {
      let response = await this.sendForWhole(query, sink);
      if (query.withReferrals && this.referrals.size > 0) response = await this.addReferrals(query, response, sink);
      if (query.controls?.length)
        outcome.controls = response.controls.filter(
          ({ oid }) => oid !== Oid.pagedResults || query.controls?.some((own) => own.oid === oid),
        );
      checkSorted(response.controls);
      outcome.incomplete = problemIn(response);
      if (outcome.incomplete) return { ...outcome, referrals: [...this.referrals] };
      if (pagingCookie(response.controls).length > 0 || query.controls?.some(({ oid }) => oid === Oid.listView))
        throw inputError('Your control asked for only a part of the result.', 'Search without it to get all.');
    } catch (error) {
      outcome.incomplete = this.signal?.aborted ? STOPPED : toProblem(blamed(error));
    }
    outcome.referrals = [...this.referrals].filter((url) => !!outcome.incomplete || !this.isOwnPartition(url));
    return outcome;
  }

  /** Active Directory refers a search of its domain to its other partitions, which are roots of their own here. */
  private isOwnPartition(url: string): boolean {
    if (this.server.family !== 'active-directory' || problemOf(() => parseLdapUrl(url))) return false;
    return namingContexts(this.server.rootDse).some((context) => sameDn(context, parseLdapUrl(url).dn));
  }

  /** Delivers the referral entries in the place of the URLs that they caused. */
  private async addReferrals(query: SearchQuery, first: Response, sink: EntrySink): Promise<Response> {
    const { hasControls, rootDse } = this.server;
    const isReferred = first.code === ResultCode.referral;
    const canManage = hasControls && textsOf(rootDse, 'supportedControl').includes(Oid.manageDsaIt);
    if (!canManage || (!isReferred && first.code !== ResultCode.success)) return first;
    const managed: SearchQuery = {
      ...query,
      filter: { kind: 'and', filters: [equals('objectClass', 'referral'), query.filter] },
      attributes: [...(query.attributes.length > 0 ? query.attributes : ['*']), 'objectClass', 'ref'],
      controls: [...(query.controls ?? []), MANAGE_DSA_IT],
    };
    const found: FoundEntry[] = [];
    const response = await this.send(managed, (batch) => void found.push(...batch));
    if (response.code !== ResultCode.success) return first;
    const hosts = found.flatMap((each) => referralUrls(each.decode()).map(hostOf));
    for (const url of this.referrals) if (hosts.includes(hostOf(url))) this.referrals.delete(url);
    if (found.length > 0) await sink(found);
    return response;
  }

  private async sendForWhole(query: SearchQuery, sink: EntrySink): Promise<Response> {
    if (this.server.family === 'openldap' || this.server.family === '389') return this.send(query, sink);
    // ApacheDS ends a paged search for `1.1` after its first page, and calls that a success.
    if (query.attributes.length > 0 && query.attributes.every((name) => name === '1.1') && query.scope !== 'base') {
      const bare = (batch: FoundEntry[]): FoundEntry[] => batch.map(({ dn }) => asFound({ dn, attributes: [] }));
      return this.send({ ...query, attributes: ['objectClass'] }, (batch) => sink(bare(batch)));
    }
    if (query.attributes.some(isRanged)) return this.send(query, sink);
    let delivered = Promise.resolve();
    return this.send(query, (batch) => {
      delivered = delivered.then(() => this.deliverWhole(batch, sink));
      // The parts are read on the connection of a base search, which must not be held back meanwhile.
      return query.scope === 'base' ? void delivered.catch(() => undefined) : delivered;
    }).finally(() => delivered);
  }

  private async deliverWhole(batch: FoundEntry[], sink: EntrySink): Promise<void> {
    const readPart = async (base: string, description: string): Promise<Entry | undefined> => {
      let part: Entry | undefined;
      succeeded(
        await this.send({ base, scope: 'base', filter: EVERY_ENTRY, attributes: [description] }, ([found]) => {
          part = found?.decode();
        }),
      );
      return part;
    };
    const whole: FoundEntry[] = [];
    try {
      for (const found of batch) {
        const entry = found.decode();
        const hasParts = entry.attributes.some(({ description }) => isRanged(description));
        whole.push(hasParts ? asFound(await withAllValues(entry, readPart)) : found);
      }
    } finally {
      if (whole.length > 0) await sink(whole);
    }
  }

  private controlsOf({ base, sort, controls = [], isAsStored }: SearchQuery): RequestControl[] {
    const own = [
      ...sorting(sort),
      ...(isAsStored ? [MANAGE_DSA_IT] : []),
      ...(this.server.family === 'active-directory' && isDeletedObject(base) ? [SHOW_DELETED] : []),
    ];
    return [...own.filter(({ oid }) => !controls.some((each) => each.oid === oid)), ...controls];
  }

  private async send(query: SearchQuery, sink: EntrySink): Promise<Response> {
    const { send, hasControls } = this.server;
    const { signal } = this;
    const referred = (urls: string[]): void => {
      for (const url of urls) this.referrals.add(url);
    };
    const controls = hasControls || query.sort?.length || query.controls?.length ? this.controlsOf(query) : [];
    // These two choose a part of the result themselves.
    const isPaged =
      hasControls &&
      query.scope !== 'base' &&
      !controls.some(({ oid }) => oid === Oid.pagedResults || oid === Oid.listView);
    const response = await send({ query, controls, isPaged, listener: { sink, referred }, signal });
    referred(response.referrals);
    return response;
  }
}
