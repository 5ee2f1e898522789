import { createHash } from 'node:crypto';
import path from 'node:path';
import { z } from 'zod';
import { type SavedItem, type SavedList, type StoredSearch, savedItem } from '../../shared/api/saved.ts';
import { type Change, followRenames } from '../../shared/ldap/change.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { inputError, type Problem, toProblem } from '../../shared/problem.ts';
import { listStored, readStored, removeStored, writeStored } from '../storage/stored-file.ts';
import { isSecretSearch } from './secret-search.ts';

const FORMAT = { version: 1, content: z.object({ item: savedItem }) };
const HISTORY_LENGTH = 30;

const inOrder = (a: SavedItem, b: SavedItem): number =>
  a.kind.localeCompare(b.kind) ||
  (a.kind === 'recent' ? b.time - a.time : a.title.localeCompare(b.title, undefined, { numeric: true }));

function followed(item: SavedItem, renames: Change[]): SavedItem {
  if (item.kind === 'bookmark') {
    const dn = followRenames(item.dn, renames);
    const [before, after] = [item.dn, dn].map((each) => rdnLabel(firstRdn(each)).trim());
    // A title that the user chose stays.
    return { ...item, dn, title: (item.title === before && after) || item.title };
  }
  const { request } = item.search;
  return { ...item, search: { ...item.search, request: { ...request, base: followRenames(request.base, renames) } } };
}

/** One server's bookmarks and searches. Each has a file, so that two running copies cannot overwrite each other's. */
export class SavedItems {
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  async list(): Promise<SavedList> {
    const items: SavedItem[] = [];
    const problems: Problem[] = [];
    for (const file of await listStored(this.folder)) {
      const item = await this.read(path.basename(file, '.json')).catch((error) => void problems.push(toProblem(error)));
      if (item) items.push(item);
    }
    return { items: items.sort(inOrder), problems };
  }

  async put(item: SavedItem): Promise<void> {
    if (item.kind !== 'bookmark' && isSecretSearch(item.search))
      throw inputError('A search for a password is never stored.', 'Take the password out of the filter.');
    // Throws for a damaged or newer file, which then stays.
    await this.read(item.id);
    await writeStored(this.fileOf(item.id), FORMAT, { item });
  }

  async rename(id: string, title: string): Promise<void> {
    const item = await this.read(id);
    if (!item) throw inputError('This has been removed in another window.');
    await this.put({ ...item, title });
  }

  async remove(id: string): Promise<void> {
    if (await this.read(id)) await removeStored(this.fileOf(id));
  }

  /** The same search again takes the place of the earlier one. */
  async remember(title: string, search: StoredSearch): Promise<void> {
    if (isSecretSearch(search)) return;
    const { base, scope, filter } = search.request;
    const digest = createHash('sha256').update(JSON.stringify([base, scope, filter]));
    await this.put({
      id: `recent-${digest.digest('hex').slice(0, 24)}`,
      kind: 'recent',
      title,
      time: Date.now(),
      search,
    });
    const recent = (await this.list()).items.filter(({ kind }) => kind === 'recent');
    for (const { id } of recent.slice(HISTORY_LENGTH)) await this.remove(id);
  }

  async follow(renames: Change[]): Promise<void> {
    for (const item of (await this.list()).items) {
      const moved = followed(item, renames);
      if (JSON.stringify(moved) !== JSON.stringify(item)) await this.put(moved);
    }
  }

  /** The file's name is the id, also for one that was copied by hand. */
  private async read(id: string): Promise<SavedItem | undefined> {
    const stored = await readStored(this.fileOf(id), FORMAT);
    return stored && { ...stored.item, id };
  }

  private fileOf(id: string): string {
    return path.join(this.folder, `${id}.json`);
  }
}
