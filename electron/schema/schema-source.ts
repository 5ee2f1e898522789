import { dnKey } from '../../shared/ldap/dn-comparison.ts';
import { type Entry, textsOf } from '../../shared/ldap/entry.ts';
import { equals } from '../../shared/ldap/filter.ts';
import { LkupError, toProblem } from '../../shared/problem.ts';
import { SCHEMA_KINDS } from '../../shared/schema/definition.ts';
import { Schema } from '../../shared/schema/schema.ts';
import type { Directory } from '../directory/directory.ts';
import { searchAll } from '../directory/reading.ts';

const stampOf = (entry: Entry): string | undefined => textsOf(entry, 'modifyTimestamp')[0];

/** Finds a directory's schemas (RFC 4512 section 4.4), and keeps each until its `modifyTimestamp` changes. */
export class SchemaSource {
  private readonly directory: Directory;
  private readonly cache = new Map<string, Schema>();

  constructor(directory: Directory) {
    this.directory = directory;
  }

  get publishedDns(): string[] {
    const named = textsOf(this.directory.rootDse, 'subschemaSubentry');
    return named.length > 0 ? named : ['cn=schema'];
  }

  dnFor(entry?: Entry): string {
    return (entry && textsOf(entry, 'subschemaSubentry')[0]) ?? (this.publishedDns[0] as string);
  }

  /** Asks the server whether the kept copy is still current. */
  async load(dn = this.dnFor()): Promise<Schema> {
    const cached = this.cache.get(dnKey(dn));
    const stamp = cached && stampOf(cached.subentry);
    if (cached && stamp && stamp === stampOf(await this.readSubentry(dn, ['modifyTimestamp']))) return cached;
    // Named one by one: `+` does not return them on Active Directory.
    const schema = new Schema(
      await this.readSubentry(dn, ['objectClass', 'cn', 'modifyTimestamp', ...SCHEMA_KINDS]),
      this.directory.capabilities.managesEntries,
    );
    this.cache.set(dnKey(dn), schema);
    return schema;
  }

  /** For work that goes on without a schema where the server withholds it. */
  async forEntry(entry?: Entry): Promise<Schema> {
    const dn = this.dnFor(entry);
    try {
      return this.cache.get(dnKey(dn)) ?? (await this.load(dn));
    } catch (error) {
      if (toProblem(error).kind !== 'server') throw error;
      this.cache.set(dnKey(dn), Schema.EMPTY);
      return Schema.EMPTY;
    }
  }

  private async readSubentry(dn: string, attributes: string[]): Promise<Entry> {
    const filter = equals('objectClass', 'subschema');
    const [subentry] = await searchAll(this.directory, { base: dn, scope: 'base', filter, attributes });
    if (subentry) return subentry;
    const advice = 'Sign in as a user who may read it.';
    throw new LkupError({ kind: 'server', message: `The server shows no schema at ${dn}.`, advice });
  }
}
