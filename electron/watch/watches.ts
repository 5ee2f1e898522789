import type { RowWindow } from '../../shared/api/call.ts';
import { type WatchInfo, type WatchRow, type WatchStatus, watchViewId } from '../../shared/api/watch.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { dnKey, isWithin, sameDn } from '../../shared/ldap/dn-comparison.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { inputError } from '../../shared/problem.ts';
import type { App } from '../app.ts';
import type { Connection } from '../connections/connection.ts';
import { throttled } from '../tree/view.ts';
import { LiveViews } from './live-views.ts';
import { contextAround, Watch } from './watch.ts';

const MAX_ROWS = 5000;
/** Each holds a connection. */
const MAX_WATCHES = 8;

/** A connection's watches, and the one list of what they have heard. */
export class Watches {
  readonly views: LiveViews;
  private readonly connection: Connection;
  private readonly announce: () => void;
  private readonly watches = new Map<string, Watch>();
  private heard: WatchRow[] = [];
  private count = 0;

  constructor(app: App, connection: Connection) {
    const { id: connectionId } = connection;
    this.connection = connection;
    this.views = new LiveViews(app.sessions, connectionId);
    this.announce = throttled(() => {
      app.broadcast('watchesChanged', { connectionId, status: this.status });
      app.broadcast('viewChanged', { viewId: watchViewId(connectionId) });
    });
  }

  get status(): WatchStatus {
    const listed = Math.min(this.count, MAX_ROWS);
    return { watches: this.all.map(({ info }) => info), listed, dropped: this.count - listed };
  }

  async start(base: string): Promise<void> {
    if (parseDn(base).length === 0) throw inputError('The root DSE cannot be watched.', 'Choose an entry in the tree.');
    const running = this.all.filter(({ info }) => info.state === 'live' || info.state === 'starting');
    const covering = running.find(({ info }) => this.covers(info.base, base));
    if (covering && sameDn(covering.info.base, base)) return;
    if (covering)
      throw inputError(`The watch on ${covering.info.base} covers this already.`, 'Stop that one to watch less.');
    // Two watches on one entry would list each change twice.
    const narrower = this.all.filter(({ info }) => this.covers(base, info.base));
    if (this.watches.size - narrower.length >= MAX_WATCHES)
      throw inputError(`A server can have ${MAX_WATCHES} watches.`, 'Stop one, or watch an entry above them.');
    const watch = this.watches.get(dnKey(base)) ?? this.add({ base, state: 'starting' });
    await watch.start();
    if (watch.info.state === 'live') for (const each of narrower) if (each !== watch) this.stop(each.info.base);
  }

  stop(base: string): void {
    this.watches.get(dnKey(base))?.stop();
    this.watches.delete(dnKey(base));
    this.announce();
  }

  /** After a new sign-in to the same server. */
  takeOver(earlier: Watches): void {
    [this.heard, this.count] = [earlier.heard, earlier.count];
    for (const { info } of earlier.all) void this.add(info).start();
  }

  /** An entry that was just read. */
  learn(entry: Entry): void {
    for (const watch of this.all) if (watch.info.state === 'live') watch.learn(entry);
  }

  rows(start: number, count: number): RowWindow<WatchRow> {
    const kept = this.heard.slice(-MAX_ROWS).reverse();
    return { total: kept.length, start, rows: kept.slice(start, start + count) };
  }

  clear(): void {
    [this.heard, this.count] = [[], 0];
    this.announce();
  }

  close(): void {
    for (const watch of this.all) watch.stop();
    this.views.close();
  }

  private get all(): Watch[] {
    return [...this.watches.values()];
  }

  private covers(base: string, dn: string): boolean {
    return isWithin(dn, base) && contextAround(this.connection, dn) === contextAround(this.connection, base);
  }

  private add(info: WatchInfo): Watch {
    const { base } = info;
    const watch = new Watch(this.connection, info, {
      changed: (change) => {
        const { mayHaveMoved: _, ...row } = change;
        this.list({ ...row, time: Date.now() });
        this.views.note(base, change);
      },
      resumed: (since) => {
        this.list({ kind: 'gap', dn: base, since, time: Date.now() });
        this.views.note(base, 'anything');
      },
      stateChanged: this.announce,
    });
    this.watches.set(dnKey(base), watch);
    return watch;
  }

  private list(row: WatchRow): void {
    this.count++;
    if (this.heard.push(row) > 2 * MAX_ROWS) this.heard = this.heard.slice(-MAX_ROWS);
    this.announce();
  }
}
