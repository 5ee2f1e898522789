import type { ConnectionInfo } from '../../shared/api/connections.ts';
import type { Emit } from '../../shared/api/events.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { Staging } from '../changes/staging.ts';
import type { Directory } from '../directory/directory.ts';
import { openDirectory } from '../directory/open-directory.ts';
import { SchemaSource } from '../schema/schema-source.ts';
import { SeenEntries } from './seen-entries.ts';

/** An open server, with all that lkup holds for it. */
export class Connection {
  readonly id: string;
  readonly generation = crypto.randomUUID();
  readonly profile: Profile;
  readonly directory: Directory;
  readonly schemas: SchemaSource;
  /** The server's main schema, as read on connecting. */
  readonly schema: Schema;
  readonly seen: SeenEntries;
  readonly staging: Staging;
  private lost: Problem | undefined;

  private constructor(profile: Profile, directory: Directory, schemas: SchemaSource, schema: Schema, emit: Emit) {
    this.id = profile.id;
    this.profile = profile;
    this.directory = directory;
    this.schemas = schemas;
    this.schema = schema;
    this.seen = new SeenEntries(directory);
    this.staging = new Staging(schema, () => emit('stagingChanged', { connectionId: this.id }));
  }

  static async open(profile: Profile, password: string | undefined, emit: Emit): Promise<Connection> {
    let connection: Connection | undefined;
    const linkChanged = (problem: Problem | undefined): void => {
      if (!connection) return;
      connection.lost = problem;
      emit('connectionChanged', connection.info);
    };
    const directory = await openDirectory({ ...profile, password }, { linkChanged });
    try {
      const schemas = new SchemaSource(directory);
      connection = new Connection(profile, directory, schemas, await schemas.forEntry(), emit);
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
    return { id, generation, profile, roots, lost, schemaDns: this.schemas.publishedDns };
  }

  close(): void {
    this.directory.close();
  }
}
