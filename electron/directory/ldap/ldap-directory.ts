import { type Change, isPasswordModify, type RequestControl } from '../../../shared/ldap/change.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { ResultCode } from '../../../shared/ldap/result-codes.ts';
import { toProblem } from '../../../shared/problem.ts';
import type {
  Capabilities,
  Directory,
  TransactionOptions,
  TransactionResult,
  WatchRequest,
  Write,
} from '../directory.ts';
import { observed } from '../observed.ts';
import type { DirectoryObserver, DirectorySettings } from '../open-directory.ts';
import { pagedSearch } from '../server/paged-search.ts';
import { ServerDirectory } from '../server/server-directory.ts';
import { succeeded } from '../server/succeeded.ts';
import type { SentSearch } from '../server/whole-search.ts';
import type { LdapConnection, SearchListener } from './connection.ts';
import { type Control, NO_OP } from './controls.ts';
import { chooseNotifier, listen } from './notifications/listen.ts';
import { ConnectionPool } from './pool.ts';
import { changeRequest, compareRequest, searchRequest } from './requests.ts';
import type { Response } from './responses.ts';
import { runTransaction } from './transaction.ts';

export class LdapDirectory extends ServerDirectory implements Directory {
  capabilities: Capabilities = { assertion: false, transactions: 'none', managesEntries: true };
  private readonly pool: ConnectionPool;

  private constructor(settings: DirectorySettings, observer: DirectoryObserver) {
    super(observer);
    this.pool = new ConnectionPool(settings, observer);
    this.hasControls = settings.version === 3;
  }

  static async open(settings: DirectorySettings, observer: DirectoryObserver): Promise<LdapDirectory> {
    const directory = new LdapDirectory(settings, observer);
    await directory.pool.shared();
    await directory.readRootDse().catch((error) => {
      directory.close();
      throw error;
    });
    directory.capabilities = {
      assertion: directory.lists('supportedControl', Oid.assertion),
      transactions: directory.lists('supportedExtension', Oid.startTransaction) ? 'rfc5805' : 'none',
      managesEntries: true,
    };
    return directory;
  }

  transact(writes: Write[], options: TransactionOptions): Promise<TransactionResult> {
    return this.pool
      .lease((connection) => runTransaction(connection, writes, options, this.observer))
      .catch((error) => ({ kind: 'failed', problem: toProblem(error) }));
  }

  async rehearse(change: Change): Promise<boolean> {
    // OpenLDAP has the control without listing it. Any other server is sent it only if it does list it.
    const isKnown = this.family === 'openldap' || this.lists('supportedControl', Oid.noOp);
    if (!this.hasControls || !isKnown || isPasswordModify(change)) return false;
    return observed(this.observer, { kind: 'write', change, manner: 'rehearsed' }, async () => {
      const response = await this.sendChange(change, [NO_OP, ...this.policyControls(change)]);
      if (response.code === ResultCode.unavailableCriticalExtension) return false;
      if (response.code !== ResultCode.noOperation) succeeded(response);
      return true;
    });
  }

  async watch(request: WatchRequest): Promise<never> {
    const notifier = chooseNotifier((oid) => this.lists('supportedControl', oid), this.family);
    return this.pool.dedicated(async (connection) =>
      listen(connection, await notifier(request, this), request, this.observer),
    );
  }

  close(): void {
    this.pool.close();
  }

  protected sendSearch({ query, controls, isPaged, listener, signal }: SentSearch): Promise<Response> {
    const run = (connection: LdapConnection): Promise<Response> => {
      const send = (all: RequestControl[], receiver: SearchListener): Promise<Response> =>
        connection.send(searchRequest(query, all), receiver, signal);
      return isPaged ? pagedSearch(send, controls, listener) : send(controls, listener);
    };
    return query.scope === 'base' ? this.pool.shared().then(run) : this.pool.lease(run, signal);
  }

  protected async sendCompare(dn: string, description: string, value: Uint8Array): Promise<Response> {
    return (await this.pool.shared()).send(compareRequest(dn, description, value));
  }

  protected async sendChange(change: Change, controls: Control[]): Promise<Response> {
    return (await this.pool.shared()).send(changeRequest(change, controls));
  }

  protected signInAs(dn: string, password: string): Promise<string[]> {
    return this.pool.checkPassword(dn, password);
  }
}
