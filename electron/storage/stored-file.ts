import { mkdir, open, readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import type { z } from 'zod';
import { toExactText } from '../../shared/ldap/bytes.ts';
import { LkupError } from '../../shared/problem.ts';
import { errorCode, fileError } from './file-problems.ts';
import { replaceFile } from './replace-file.ts';

/** The layout of one kind of stored file. Raise `version`, and migrate, when the layout changes. */
export interface StoredFormat<Content extends z.ZodType = z.ZodType> {
  version: number;
  content: Content;
}

const unusable = (file: string, cause: string, advice: string): LkupError =>
  new LkupError({ kind: 'storage', message: `${file} ${cause}, and was left as it is.`, advice });

const damaged = (file: string, advice = 'Repair it, or move it out of the way.'): LkupError =>
  unusable(file, 'is damaged', advice);

export function parseStored<Content extends z.ZodType>(
  file: string,
  text: string,
  format: StoredFormat<Content>,
): z.output<Content> {
  let data: { formatVersion?: unknown } | null;
  try {
    // An editor on Windows may have added a byte-order mark.
    data = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw damaged(file);
  }
  const version = data?.formatVersion;
  if (typeof version === 'number' && version > format.version) {
    throw unusable(file, `was written by a newer lkup (format ${version})`, 'Update lkup to use it.');
  }
  const parsed = format.content.safeParse(data);
  if (version !== format.version || !parsed.success) throw damaged(file);
  return parsed.data;
}

export async function readStored<Content extends z.ZodType>(
  file: string,
  format: StoredFormat<Content>,
): Promise<z.output<Content> | undefined> {
  try {
    const text = toExactText(await readFile(file));
    if (text === undefined) throw damaged(file, 'Save it as UTF-8, or move it out of the way.');
    return parseStored(file, text, format);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError('read', file, error);
  }
}

/** Makes a new name in the folder outlast a power cut. Windows cannot open a folder, and needs no such step. */
export async function flushFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Atomic, flushed to the disk, and for the owner only. */
export async function writeStored<Content extends z.ZodType>(
  file: string,
  format: StoredFormat<Content>,
  content: z.output<Content>,
): Promise<void> {
  try {
    await mkdir(path.dirname(file), { recursive: true, mode: 0o700 });
    const data = { formatVersion: format.version, ...(format.content.encode(content) as object) };
    await replaceFile(file, `${JSON.stringify(data)}\n`, 0o600);
    await flushFolder(path.dirname(file));
  } catch (error) {
    throw fileError('written', file, error);
  }
}

export async function removeStored(file: string): Promise<void> {
  await rm(file, { force: true, recursive: true }).catch((error) => {
    throw fileError('removed', file, error);
  });
}

export async function listStored(folder: string, ending = '.json'): Promise<string[]> {
  const names = await readdir(folder).catch((error) => {
    if (errorCode(error) === 'ENOENT') return [];
    throw fileError('read', folder, error);
  });
  return names
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => path.join(folder, name));
}
