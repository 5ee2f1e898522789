import { isFileProfile } from '../../shared/api/profiles.ts';
import type { Mechanism, WatchInfo } from '../../shared/api/watch.ts';
import { isWithin, sameDn } from '../../shared/ldap/dn-comparison.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { EVERY_ENTRY } from '../../shared/ldap/filter.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import { inputError, type Problem, toProblem } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import { ENTRY_ATTRIBUTES } from '../connections/seen-entries.ts';
import type { Notification, WatchRequest } from '../directory/directory.ts';
import { KnownEntries, type SeenChange } from './known-entries.ts';

/** A subtree of up to this many entries is read at the start, so that even an entry's first change can be explained. */
const SMALL_SUBTREE = 1000;
/** Of a larger one, this many that the user had open. */
const LATEST_ENTRIES = 20;
const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

export interface WatchListener {
  changed(change: SeenChange): void;
  /** It is live again, and has missed what happened since that time. */
  resumed(since: number): void;
  stateChanged(): void;
}

const cannotNotify = (isFile: boolean): Error =>
  inputError(
    isFile ? 'A file does not report its changes.' : 'A DSML gateway does not pass on notifications of changes.',
    isFile
      ? 'Watching needs an LDAP server. Refresh shows what the file holds now.'
      : 'To watch, connect to the LDAP server itself.',
  );

/** The innermost naming context around the entry. A watch does not reach into another. */
export const contextAround = ({ directory }: Connection, dn: string): string =>
  namingContexts(directory.rootDse)
    .filter((context) => isWithin(dn, context))
    .sort((a, b) => b.length - a.length)[0] ?? dn;

/** One watched subtree, through lost links until it is stopped. */
export class Watch {
  info: WatchInfo;
  private readonly connection: Connection;
  private readonly listener: WatchListener;
  private known: KnownEntries | undefined;
  private stopper = new AbortController();
  private retry: NodeJS.Timeout | undefined;
  private lastHeard = Date.now;
  private retryMs = FIRST_RETRY_MS;

  constructor(connection: Connection, info: WatchInfo, listener: WatchListener) {
    this.connection = connection;
    this.info = info;
    this.listener = listener;
  }

  /** Resolves when it is live, or has failed. */
  start(): Promise<void> {
    this.stop();
    this.stopper = new AbortController();
    const { signal } = this.stopper;
    if (this.info.state !== 'lost') this.update({ state: 'starting', problem: undefined });
    return new Promise((resolve) => {
      const started: WatchRequest['started'] = (mechanism, lastHeard) => {
        this.lastHeard = lastHeard;
        void this.begin(mechanism, signal).then(resolve);
      };
      this.listen(started, signal).catch((error) => {
        if (!signal.aborted) this.end(toProblem(error));
        resolve();
      });
    });
  }

  stop(): void {
    clearTimeout(this.retry);
    this.stopper.abort();
    this.known = undefined;
    if (this.info.state === 'live') this.info = { ...this.info, state: 'lost', deafSince: this.lastHeard() };
  }

  learn(entry: Entry): void {
    if (isWithin(entry.dn, this.info.base)) this.known?.learn(entry);
  }

  private async listen(started: WatchRequest['started'], signal: AbortSignal): Promise<never> {
    const { directory, profile, schema } = this.connection;
    const { base } = this.info;
    if (!directory.watch) throw cannotNotify(isFileProfile(profile));
    // Some servers would wait in silence on an entry that does not exist.
    await directory.read(base, ['1.1']);
    signal.throwIfAborted();
    this.known = new KnownEntries(schema);
    const notified = (notification: Notification): void => void (signal.aborted || this.hear(notification));
    const context = contextAround(this.connection, base);
    return directory.watch({ base, context, attributes: ENTRY_ATTRIBUTES, started, notified, signal });
  }

  private async begin(mechanism: Mechanism, signal: AbortSignal): Promise<void> {
    if (this.known) this.known.hasIds = mechanism !== 'persistent-search';
    await this.readBaseline(signal);
    if (signal.aborted) return;
    const { deafSince } = this.info;
    this.retryMs = FIRST_RETRY_MS;
    this.update({ state: 'live', mechanism, problem: undefined, deafSince: undefined });
    if (deafSince !== undefined) this.listener.resumed(deafSince);
  }

  /** A failure only makes rows say less. */
  private async readBaseline(signal: AbortSignal): Promise<void> {
    const { directory, seen } = this.connection;
    const { base } = this.info;
    const query = { base, scope: 'sub', filter: EVERY_ENTRY, sizeLimit: SMALL_SUBTREE } as const;
    const { incomplete } = await directory.search({ ...query, attributes: ['1.1'] }, () => undefined, signal);
    const dns = incomplete ? [base, ...seen.latest(LATEST_ENTRIES).filter((dn) => isWithin(dn, base))] : [base];
    const scope = incomplete ? 'base' : 'sub';
    const read = (dn: string): Promise<unknown> =>
      directory.search(
        { ...query, base: dn, scope, attributes: ENTRY_ATTRIBUTES },
        (batch) => {
          for (const found of batch) this.learn(found.decode());
        },
        signal,
      );
    await Promise.all(dns.map(read));
  }

  private hear(notification: Notification): void {
    const { base } = this.info;
    const change = this.known?.explain(notification, base);
    if (!change) return;
    this.listener.changed(change);
    const gone = change.kind === 'deleted' ? change.dn : change.previousDn;
    if (gone === undefined || !sameDn(gone, base) || (change.kind !== 'deleted' && sameDn(change.dn, base))) return;
    const message =
      change.kind === 'deleted' ? 'The watched entry was deleted.' : `The watched entry is now ${change.dn}.`;
    this.end({ kind: 'server', message });
  }

  private end(problem: Problem): void {
    this.stop();
    const isLost = problem.kind === 'connection' && this.info.deafSince !== undefined;
    this.update({ state: isLost ? 'lost' : 'failed', problem });
    if (!isLost) return;
    this.retry = setTimeout(() => void this.start(), this.retryMs).unref();
    this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
  }

  private update(change: Partial<WatchInfo>): void {
    this.info = { ...this.info, ...change };
    this.listener.stateChanged();
  }
}
