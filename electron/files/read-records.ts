import { createReadStream, readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { MAX_LINE_LENGTH } from '../../shared/formats/ldif-lines.ts';
import { type FileRecord, LdifReader } from '../../shared/formats/ldif-reader.ts';
import { fileError } from '../storage/file-problems.ts';

export interface FileOptions {
  allowsFileUrls: boolean;
  notice(text: string): void;
}

function readFileUrl(url: string): Uint8Array {
  // A URL with a host would make Windows contact that host.
  if (new URL(url).host) throw new Error('It is on another machine.');
  const file = fileURLToPath(url);
  const stats = statSync(file);
  if (!stats.isFile() || stats.size > MAX_LINE_LENGTH)
    throw new Error(`${file} is not an ordinary file of a size that a value can have.`);
  return readFileSync(file);
}

/** All records of a file, or of standard input for `-`. Throws at the first fault, before anything is used. */
export async function readRecords(file: string, { allowsFileUrls, notice }: FileOptions): Promise<FileRecord[]> {
  const reader = new LdifReader({ readFileUrl: allowsFileUrls ? readFileUrl : undefined, notice });
  const batches: FileRecord[][] = [];
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) batches.push(reader.push(chunk));
  } catch (error) {
    throw fileError('read', file, error);
  }
  return [...batches.flat(), ...reader.push()];
}
