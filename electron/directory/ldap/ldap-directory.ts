import type { Change } from '../../../shared/ldap/change.ts';
import type { Entry } from '../../../shared/ldap/entry.ts';
import { EVERY_ENTRY } from '../../../shared/ldap/filter.ts';
import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { ROOT_DSE_ATTRIBUTES } from '../../../shared/ldap/root-dse.ts';
import { type SearchOutcome, type SearchQuery, STOPPED } from '../../../shared/ldap/search.ts';
import { LkupError, toProblem } from '../../../shared/problem.ts';
import type { Directory, EntrySink, FoundEntry } from '../directory.ts';
import type { DirectoryObserver, DirectorySettings } from '../open-directory.ts';
import type { LdapConnection, SearchListener } from './connection.ts';
import { pagedSearch } from './paged-search.ts';
import { ConnectionPool } from './pool.ts';
import { changeRequest, searchRequest } from './requests.ts';
import type { Response } from './responses.ts';

function succeeded(response: Response): Response {
  if (response.code !== ResultCode.success) throw new LkupError(resultProblem(response));
  return response;
}

export class LdapDirectory implements Directory {
  rootDse: Entry = { dn: '', attributes: [] };
  private readonly pool: ConnectionPool;
  private readonly hasControls: boolean;

  private constructor(settings: DirectorySettings, observer: DirectoryObserver) {
    this.pool = new ConnectionPool(settings, observer);
    this.hasControls = settings.version === 3;
  }

  static async open(settings: DirectorySettings, observer: DirectoryObserver): Promise<LdapDirectory> {
    const directory = new LdapDirectory(settings, observer);
    await directory.pool.shared();
    try {
      directory.rootDse = await directory.read('', ROOT_DSE_ATTRIBUTES);
    } catch (error) {
      if (toProblem(error).kind !== 'server') {
        directory.close();
        throw error;
      }
    }
    return directory;
  }

  async search(query: SearchQuery, sink: EntrySink, signal?: AbortSignal): Promise<SearchOutcome> {
    const referrals = new Set<string>();
    const referred = (urls: string[]): void => {
      for (const url of urls) referrals.add(url);
    };
    const listener: SearchListener = { sink, referred };
    const run = (connection: LdapConnection): Promise<Response> =>
      this.hasControls && query.scope !== 'base'
        ? pagedSearch(connection, query, listener, signal)
        : connection.send(searchRequest(query), listener, signal);
    try {
      const response = await (query.scope === 'base' ? this.pool.shared().then(run) : this.pool.lease(run, signal));
      referred(response.referrals);
      succeeded(response);
      return { referrals: [...referrals] };
    } catch (error) {
      return { incomplete: signal?.aborted ? STOPPED : toProblem(error), referrals: [...referrals] };
    }
  }

  async read(dn: string, attributes: string[]): Promise<Entry> {
    let found: FoundEntry | undefined;
    const sink = (entries: FoundEntry[]): void => {
      found = entries[0];
    };
    const connection = await this.pool.shared();
    const request = searchRequest({ base: dn, scope: 'base', filter: EVERY_ENTRY, attributes });
    const response = succeeded(await connection.send(request, { sink }));
    // Success with no entry: access rules hide it.
    if (!found) throw new LkupError(resultProblem({ ...response, code: ResultCode.noSuchObject }));
    return found.decode();
  }

  async apply(change: Change): Promise<void> {
    const connection = await this.pool.shared();
    succeeded(await connection.send(changeRequest(change)));
  }

  close(): void {
    this.pool.close();
  }
}
