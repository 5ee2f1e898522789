import type { Startup } from '../shared/api/connections.ts';
import type { Emit } from '../shared/api/events.ts';
import { type Change, renamedDn } from '../shared/ldap/change.ts';
import { LkupError } from '../shared/problem.ts';
import type { Connection } from './connections/connection.ts';
import type { Host } from './host.ts';
import type { Launch } from './launch.ts';
import { ProfileStore } from './profiles/profile-store.ts';
import type { Session } from './session.ts';

/** The state that outlives a window: profiles and open servers. */
export class App {
  readonly host: Host;
  readonly home: string;
  readonly profiles: ProfileStore;
  readonly connections = new Map<string, Connection>();
  readonly sessions = new Set<Session>();
  startup: Startup | undefined;

  constructor(host: Host, home: string, launch?: Launch) {
    this.host = host;
    this.home = home;
    this.profiles = new ProfileStore(home, host.keychain);
    if (launch?.isTemporary) this.profiles.addTemporary(launch.profile, launch.password);
    this.startup = launch && { profileId: launch.profile.id, url: launch.url };
  }

  readonly broadcast: Emit = (name, event) => {
    for (const session of this.sessions) session.emit(name, event);
  };

  connection(id: string): Connection {
    const connection = this.connections.get(id);
    if (connection) return connection;
    throw new LkupError({
      kind: 'connection',
      message: 'This server is not connected.',
      advice: 'Connect to it again.',
    });
  }

  disconnect(id: string): void {
    for (const session of this.sessions) session.closeViewsOf(id);
    this.connections.get(id)?.close();
    this.connections.delete(id);
  }

  /** Makes everything on show current after writes. */
  announceWrites(connection: Connection, changes: Change[]): void {
    if (changes.length === 0) return;
    connection.seen.clear();
    for (const session of this.sessions) for (const view of session.viewsOf(connection.id)) view.follow(changes);
    const renames = changes.flatMap((change) =>
      change.kind === 'rename' ? { from: change.dn, to: renamedDn(change) } : [],
    );
    this.broadcast('directoryChanged', { connectionId: connection.id, renames });
  }

  close(): void {
    for (const id of this.connections.keys()) this.disconnect(id);
  }
}
