import type { Entry } from '../../shared/ldap/entry.ts';
import type { Directory } from '../directory/directory.ts';

export const ENTRY_ATTRIBUTES = ['*', '+', 'subschemaSubentry', 'hasSubordinates'];
/** More than a user has open. */
const CAPACITY = 200;

/** Entries as the user last saw them. Edits rest on these, not on whatever the server holds by then. */
export class SeenEntries {
  private readonly directory: Directory;
  private readonly entries = new Map<string, Entry>();

  constructor(directory: Directory) {
    this.directory = directory;
  }

  async get(dn: string, fresh = false): Promise<Entry> {
    const entry = (fresh ? undefined : this.entries.get(dn)) ?? (await this.directory.read(dn, ENTRY_ATTRIBUTES));
    for (const spelling of [dn, entry.dn]) {
      this.entries.delete(spelling);
      this.entries.set(spelling, entry);
    }
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= CAPACITY) break;
      this.entries.delete(oldest);
    }
    return entry;
  }

  /** The names of those that were read last. */
  latest(count: number): string[] {
    return [...this.entries.keys()].slice(-count);
  }

  clear(): void {
    this.entries.clear();
  }
}
