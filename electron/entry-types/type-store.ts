import { createHash } from 'node:crypto';
import path from 'node:path';
import { z } from 'zod';
import { jumpHostOf } from '../../shared/api/identity.ts';
import { COPY_FOLDER, type Profile } from '../../shared/api/profiles.ts';
import { type EntryType, entryType, type TypeRelation } from '../../shared/entry-types/entry-type.ts';
import { checkedType, sameName } from '../../shared/entry-types/type-checks.ts';
import { describeProblem, inputError, toProblem } from '../../shared/problem.ts';
import { listStored, readStored, removeStored, writeStored } from '../storage/stored-file.ts';
import type { TypeFile } from './type-file.ts';

const FORMAT = { version: 1, content: z.object({ type: entryType }) };
const LAST_SERVER = { version: 1, content: z.object({ server: z.hex() }) };

const UPLOAD = new RegExp(`(${COPY_FOLDER})[^/]+/`);

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

/** The same for every profile of a server, with or without TLS, and for every uploaded copy of a file. */
const serverOf = (profile: Profile): string =>
  `${profile.url.replace(UPLOAD, '$1').replace(/^ldaps?:\/\/(.*?)(?::(?:389|636))?\/?$/i, (_, host: string) => host.toLowerCase())} ${jumpHostOf(profile) ?? ''}`;

/** The user's types for one server. Each has a file of its own, so two running copies lose nothing of each other's. */
export class TypeStore {
  private readonly folder: string;
  private readonly profileId: string;

  constructor(home: string, profile: Profile) {
    this.folder = path.join(home, 'entry-types', digest(serverOf(profile)));
    this.profileId = profile.id;
  }

  /** Notes where a profile's types are. If its address has changed since, they come along, but replace none. */
  async followProfile(): Promise<void> {
    const [root, server] = [path.dirname(this.folder), path.basename(this.folder)];
    const note = path.join(root, 'profiles', `${digest(this.profileId)}.json`);
    const last = (await readStored(note, LAST_SERVER))?.server;
    if (last === server) return;
    for (const file of last ? await listStored(path.join(root, last)) : []) {
      const copy = path.join(this.folder, path.basename(file));
      const stored = await readStored(file, FORMAT);
      if (stored && !(await readStored(copy, FORMAT))) await writeStored(copy, FORMAT, stored);
    }
    if ((await listStored(this.folder)).length > 0) await writeStored(note, LAST_SERVER, { server });
  }

  async list(): Promise<TypeFile> {
    const found: TypeFile = { types: [], notices: [] };
    for (const file of await listStored(this.folder)) {
      try {
        const stored = await readStored(file, FORMAT);
        if (stored) found.types.push(checkedType(stored.type));
      } catch (error) {
        found.notices.push(describeProblem(toProblem(error)));
      }
    }
    found.types.sort((a, b) => a.name.localeCompare(b.name));
    return found;
  }

  async save(type: EntryType): Promise<void> {
    // Throws rather than write over a damaged or newer file.
    await readStored(this.fileOf(type.name), FORMAT);
    await writeStored(this.fileOf(type.name), FORMAT, { type });
  }

  async remove(name: string): Promise<void> {
    await readStored(this.fileOf(name), FORMAT);
    await removeStored(this.fileOf(name));
  }

  /** `before` is the type as the editor got it. A built-in one stays; one of the user's is renamed along with its relations. */
  async replace(before: EntryType, type: EntryType): Promise<void> {
    const stored = (await readStored(this.fileOf(before.name), FORMAT))?.type;
    const isAsOpened = JSON.stringify(stored) === JSON.stringify(entryType.parse(before));
    const keepsName = sameName(type.name, before.name);
    if (keepsName && stored && !isAsOpened)
      throw inputError(
        `${before.name} was changed in another window since you opened it.`,
        'Save yours under another name, or cancel and edit it again.',
      );
    await this.save(type);
    if (keepsName || !isAsOpened) return;
    const refers = (relation: TypeRelation): boolean => sameName(relation.type, before.name);
    await this.remove(before.name);
    for (const other of (await this.list()).types.filter(({ relations }) => relations.some(refers))) {
      const relations = other.relations.map((each) => (refers(each) ? { ...each, type: type.name } : each));
      await this.save({ ...other, relations });
    }
  }

  private fileOf(name: string): string {
    return path.join(this.folder, `${digest(name.toLowerCase())}.json`);
  }
}
