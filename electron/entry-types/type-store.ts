import { createHash } from 'node:crypto';
import path from 'node:path';
import { z } from 'zod';
import { jumpHostOf } from '../../shared/api/identity.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { type EntryType, entryType } from '../../shared/entry-types/entry-type.ts';
import { checkedType } from '../../shared/entry-types/type-checks.ts';
import { describeProblem, toProblem } from '../../shared/problem.ts';
import { listStored, readStored, removeStored, writeStored } from '../storage/stored-file.ts';
import type { TypeFile } from './type-file.ts';

const FORMAT = { version: 1, content: z.object({ type: entryType }) };

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

/** The same for every profile of a server, with or without TLS. */
const serverOf = (profile: Profile): string =>
  `${profile.url.replace(/^ldaps?:\/\/(.*?)(?::(?:389|636))?\/?$/i, (_, host: string) => host.toLowerCase())} ${jumpHostOf(profile) ?? ''}`;

/** The user's types for one server. Each has a file of its own, so two running copies lose nothing of each other's. */
export class TypeStore {
  private readonly folder: string;

  constructor(home: string, profile: Profile) {
    this.folder = path.join(home, 'entry-types', digest(serverOf(profile)));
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

  remove(name: string): Promise<void> {
    return removeStored(this.fileOf(name));
  }

  private fileOf(name: string): string {
    return path.join(this.folder, `${digest(name.toLowerCase())}.json`);
  }
}
