import type { Startup } from '../shared/api/connections.ts';
import type { Emit, Events } from '../shared/api/events.ts';
import { jumpHostOf } from '../shared/api/identity.ts';
import { isFileProfile, type Profile } from '../shared/api/profiles.ts';
import { LkupError } from '../shared/problem.ts';
import { SnapshotStore } from './compare/snapshot-store.ts';
import type { Connection } from './connections/connection.ts';
import type { DirectorySettings } from './directory/open-directory.ts';
import type { FileSource } from './files/file-source.ts';
import { HistoryStore } from './history/history-store.ts';
import type { Host } from './host.ts';
import type { Launch } from './launch.ts';
import { fileProfile } from './profiles/profile-rules.ts';
import { ProfileStore } from './profiles/profile-store.ts';
import { SavedWork } from './saved/saved-work.ts';
import type { Session } from './session.ts';

/** The state that outlives a window: profiles and open servers. */
export class App {
  readonly host: Host;
  readonly home: string;
  readonly profiles: ProfileStore;
  readonly history: HistoryStore;
  readonly snapshots: SnapshotStore;
  readonly saved: SavedWork;
  /** By profile id. */
  readonly fileSettings = new Map<string, Pick<DirectorySettings, 'source' | 'subschema' | 'allowsFileUrls'>>();
  readonly connections = new Map<string, Connection>();
  readonly sessions = new Set<Session>();
  startup: Startup | undefined;

  constructor(host: Host, home: string, launch?: Launch) {
    this.host = host;
    this.home = home;
    this.profiles = new ProfileStore(home, host.keychain);
    this.history = new HistoryStore(home, () => this.broadcast('historyChanged', {}));
    this.snapshots = new SnapshotStore(home);
    this.saved = new SavedWork(home, this.broadcast);
    if (launch && isFileProfile(launch.profile))
      this.fileSettings.set(launch.profile.id, { allowsFileUrls: launch.allowsFileUrls });
    if (launch?.isTemporary) this.profiles.addTemporary(launch.profile, launch.password, launch.secrets);
    this.profiles.keyFiles.learn(launch?.keyPaths);
    this.startup = launch && { profileId: launch.profile.id, url: launch.url };
  }

  readonly broadcast: Emit = (name, event) => {
    for (const session of this.sessions) session.emit(name, event);
    if (name === 'directoryChanged') this.followRenames(event as Events['directoryChanged']);
  };

  private followRenames({ connectionId, renames }: Events['directoryChanged']): void {
    if (renames.length > 0)
      this.saved.changeItems(connectionId, (items) => items.follow(renames)).catch(this.saved.report);
  }

  /** Lists a file among the servers, until lkup ends. */
  addFile(source: FileSource): Profile {
    const profile = fileProfile(source);
    this.profiles.addTemporary(profile);
    this.fileSettings.set(profile.id, { ...this.fileSettings.get(profile.id), source });
    return profile;
  }

  connection(id: string): Connection {
    const connection = this.connections.get(id);
    if (connection) return connection;
    throw new LkupError({
      kind: 'connection',
      message: 'This server is not connected.',
      advice: 'Connect to it again.',
    });
  }

  async disconnect(id: string): Promise<void> {
    const connection = this.connections.get(id);
    this.connections.delete(id);
    for (const session of this.sessions) session.closeViewsOf(id);
    await connection?.close();
  }

  /** Takes the place of an earlier connection to the same profile, and brings back its staged changes. */
  async adopt(connection: Connection): Promise<void> {
    const earlier = this.connections.get(connection.id);
    await this.disconnect(connection.id);
    const { state, notices } = await connection.stagedFile.restore();
    // Unlike the file, the earlier connection still has the new passwords.
    const isCarriedOver =
      earlier?.profile.url === connection.profile.url &&
      jumpHostOf(earlier.profile) === jumpHostOf(connection.profile) &&
      earlier.staging.steps.length > 0;
    await connection.staging.exclusively(() =>
      isCarriedOver ? connection.staging.reset(earlier.staging.state) : connection.staging.reset(state, notices),
    );
    this.connections.set(connection.id, connection);
  }

  async close(): Promise<void> {
    await Promise.all([...this.connections.keys()].map((id) => this.disconnect(id)));
    await this.saved.flush();
    // A file that is not on disk cannot be opened again.
    for (const [id, { source }] of this.fileSettings)
      if (source && !source.path) await this.saved.forget(id).catch(this.saved.report);
  }
}
