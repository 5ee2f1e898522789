import type { ConnectionInfo, LinkFacts, WhoAmI } from '../../shared/api/connections.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import type { Change } from '../../shared/ldap/change.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { App } from '../app.ts';
import type { Directory } from '../directory/directory.ts';
import { type DirectorySettings, openDirectory } from '../directory/open-directory.ts';
import type { HistoryStore } from '../history/history-store.ts';
import { OperationLog } from '../log/operation-log.ts';
import type { Work, WriteTarget } from '../pipeline/work.ts';
import { SchemaSource } from '../schema/schema-source.ts';
import type { BulkEditPreview } from '../staging/bulk-preview.ts';
import type { PreparedImport } from '../staging/import-preview.ts';
import type { StagedReview } from '../staging/review.ts';
import { StagedFile } from '../staging/staged-file.ts';
import { Staging } from '../staging/staging.ts';
import { throttled } from '../tree/view.ts';
import { Watches } from '../watch/watches.ts';
import { SeenEntries } from './seen-entries.ts';

interface Parts {
  profile: Profile;
  directory: Directory;
  schemas: SchemaSource;
  schema: Schema;
  log: OperationLog;
  link: Link;
}

/** Filled in at each sign-in, and empty for a file. */
interface Link {
  facts?: LinkFacts;
  whoAmI?(): Promise<WhoAmI>;
}

/** An open server, with all that lkup holds for it. */
export class Connection implements WriteTarget {
  readonly id: string;
  readonly generation = crypto.randomUUID();
  readonly profile: Profile;
  readonly directory: Directory;
  readonly schemas: SchemaSource;
  /** The server's main schema, as read on connecting. */
  readonly schema: Schema;
  readonly log: OperationLog;
  readonly link: Link;
  readonly history: HistoryStore;
  readonly seen: SeenEntries;
  readonly staging: Staging;
  readonly stagedFile: StagedFile;
  readonly watches: Watches;
  /** About the directory itself. */
  notices: string[] = [];
  preparedImport: PreparedImport | undefined;
  review: StagedReview | undefined;
  bulkPreview: BulkEditPreview | undefined;
  private readonly app: App;
  private readonly stoppers = new Set<AbortController>();
  private lost: Problem | undefined;

  private constructor(app: App, { profile, directory, schemas, schema, log, link }: Parts) {
    this.app = app;
    this.id = profile.id;
    this.profile = profile;
    this.directory = directory;
    this.schemas = schemas;
    this.schema = schema;
    this.log = log;
    this.link = link;
    this.history = app.history;
    this.seen = new SeenEntries(directory);
    this.stagedFile = new StagedFile(app.home, profile);
    this.staging = new Staging(schema, this.stagedFile, () => this.announceStaging());
    this.watches = new Watches(app, this);
  }

  static async open(app: App, profile: Profile, credentials: Partial<DirectorySettings>): Promise<Connection> {
    let connection: Connection | undefined;
    const linkChanged = (problem: Problem | undefined): void => {
      if (!connection) return;
      connection.lost = problem;
      app.broadcast('connectionChanged', connection.info);
    };
    const notices: string[] = [];
    const link: Link = {};
    const log = new OperationLog(throttled(() => app.broadcast('viewChanged', { viewId: profile.id })));
    const directory = await openDirectory(
      { ...profile, ...credentials, ...app.fileSettings.get(profile.id) },
      {
        linkChanged,
        signedIn: (facts, whoAmI) => Object.assign(link, { facts, whoAmI }),
        began: log.began,
        notice: (text) => notices.push(text),
        changedOutside: (text) => connection?.changedOutside(text),
      },
    );
    try {
      const schemas = new SchemaSource(directory);
      connection = new Connection(app, { profile, directory, schemas, schema: await schemas.forEntry(), log, link });
      connection.notices = notices;
      return connection;
    } catch (error) {
      directory.close();
      throw error;
    }
  }

  get roots(): string[] {
    const { base } = this.profile;
    const contexts = namingContexts(this.directory.rootDse);
    return base ? [base, ...contexts.filter((context) => !sameDn(context, base))] : contexts;
  }

  get info(): ConnectionInfo {
    const { id, generation, profile, roots, lost } = this;
    return { id, generation, profile, roots, lost, link: this.link.facts, schemaDns: this.schemas.publishedDns };
  }

  /** Runs long work, whose progress the window shows and which the user can stop. */
  async working<Result>(run: (work: Work) => Promise<Result>): Promise<Result> {
    const stopper = new AbortController();
    let progress: { activity: string; done: number; total?: number } | undefined;
    const announce = throttled(() => this.app.broadcast('workChanged', { connectionId: this.id, progress }));
    const report: Work['report'] = (activity, done, total) => {
      progress = { activity, done, total };
      announce();
    };
    this.stoppers.add(stopper);
    try {
      return await run({ signal: stopper.signal, report });
    } finally {
      this.stoppers.delete(stopper);
      progress = undefined;
      announce();
    }
  }

  /** Long work during which the staged changes stand still. */
  exclusively<Result>(run: (work: Work) => Promise<Result>): Promise<Result> {
    return this.working((work) => this.staging.exclusively(() => run(work)));
  }

  stopWork(): void {
    for (const stopper of this.stoppers) stopper.abort();
  }

  announceStaging(): void {
    this.app.broadcast('stagingChanged', { connectionId: this.id });
  }

  /** Makes everything on show current after writes. */
  announceWrites(changes: Change[]): void {
    if (changes.length === 0) return;
    this.seen.clear();
    this.notices = [];
    this.app.broadcast('connectionChanged', this.info);
    for (const session of this.app.sessions) for (const view of session.viewsOf(this.id)) view.follow(changes);
    const renames = changes.filter(({ kind }) => kind === 'rename');
    this.watches.views.followedAlready(renames);
    this.app.broadcast('directoryChanged', { connectionId: this.id, renames });
  }

  private changedOutside(notice: string): void {
    this.notices = [notice];
    for (const session of this.app.sessions) for (const view of session.viewsOf(this.id)) view.refresh();
    this.app.broadcast('directoryChanged', { connectionId: this.id, renames: [] });
    this.announceStaging();
  }

  /** A set that is being applied is stopped in good order first. */
  async close(): Promise<void> {
    this.stopWork();
    this.watches.close();
    await this.staging.exclusively(() => this.directory.close());
  }
}
