import { type Change, renamedDn } from '../../shared/ldap/change.ts';
import { firstRdn, parentDn } from '../../shared/ldap/dn.ts';
import { dnKey } from '../../shared/ldap/dn-comparison.ts';
import { STOPPED } from '../../shared/ldap/search.ts';
import type { Session } from '../session.ts';
import { type News, outdatedRows, type Rows, rowsOf, stateOf } from './outdated-rows.ts';

/** Changes are gathered for this long, which also lets the server update references to them. */
const GATHER_MS = 400;
/** After a reload, rows rest for this long each: 20 seconds for 100,000. */
const REST_MS_PER_ROW = 0.2;
/** Tabs follow this many renames at a time. One that is left behind says that its entry is gone. */
const MAX_RENAMES = 500;

const renameKey = (change: Change): string =>
  JSON.stringify([dnKey(change.dn), change.kind === 'rename' && dnKey(renamedDn(change))]);

/**
 * Keeps the views of a connection current with what its watches hear. It only ever has them read again:
 * staged steps, and the values that they rest on, are not its business.
 */
export class LiveViews {
  private readonly sessions: ReadonlySet<Session>;
  private readonly connectionId: string;
  /** By the base of the watch. */
  private readonly gathered = new Map<string, News[]>();
  private readonly outdated = new WeakSet<Rows>();
  private readonly restsUntil = new WeakMap<Rows, number>();
  /** The windows whose entry tabs are behind, each with the renames that they have yet to follow. */
  private readonly behind = new WeakMap<Session, Change[]>();
  private ownRenames = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(sessions: ReadonlySet<Session>, connectionId: string) {
    this.sessions = sessions;
    this.connectionId = connectionId;
  }

  note(base: string, news: News): void {
    const list = this.gathered.get(base) ?? [];
    list.push(news);
    this.gathered.set(base, list);
    this.timer ??= setInterval(() => this.remind(), GATHER_MS).unref();
  }

  /** lkup's own renames come back from the server. Followed twice, two names that were swapped would swap back. */
  followedAlready(renames: Change[]): void {
    this.ownRenames = new Set(renames.map(renameKey));
  }

  catchUp(session: Session): void {
    for (const rows of this.outdatedIn(session).filter((each) => this.isDue(each))) {
      const { count, outcome } = stateOf(rows);
      this.outdated.delete(rows);
      if (outcome?.incomplete === STOPPED) continue;
      this.restsUntil.set(rows, performance.now() + count * REST_MS_PER_ROW);
      rows.refresh();
    }
    const renames = this.behind.get(session)?.filter((change) => !this.ownRenames.has(renameKey(change)));
    this.behind.delete(session);
    if (renames) session.emit('directoryChanged', { connectionId: this.connectionId, renames });
  }

  close(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private remind(): void {
    let isAnyBehind = false;
    for (const session of this.sessions) {
      for (const [base, news] of this.gathered) this.mark(session, base, news);
      const outdated = this.outdatedIn(session);
      isAnyBehind ||= this.behind.has(session) || outdated.length > 0;
      if (this.behind.has(session) || outdated.some((rows) => this.isDue(rows)))
        session.emit('viewsOutdated', { connectionId: this.connectionId });
    }
    this.gathered.clear();
    if (!isAnyBehind) this.close();
  }

  private mark(session: Session, base: string, news: News[]): void {
    for (const view of session.viewsOf(this.connectionId))
      for (const rows of outdatedRows(view, base, news)) this.outdated.add(rows);
    const renames = this.behind.get(session) ?? [];
    for (const change of news) {
      if (change === 'anything' || change.previousDn === undefined || renames.length >= MAX_RENAMES) continue;
      const { previousDn, dn } = change;
      renames.push({
        kind: 'rename',
        dn: previousDn,
        newRdn: firstRdn(dn).text,
        newParent: parentDn(dn),
        deleteOldRdn: true,
      });
    }
    this.behind.set(session, renames);
  }

  private outdatedIn(session: Session): Rows[] {
    return session
      .viewsOf(this.connectionId)
      .flatMap(rowsOf)
      .filter((rows) => this.outdated.has(rows));
  }

  /** A search that is still running is left to finish, or under steady changes it never would. */
  private isDue(rows: Rows): boolean {
    return !!stateOf(rows).outcome && performance.now() >= (this.restsUntil.get(rows) ?? 0);
  }
}
