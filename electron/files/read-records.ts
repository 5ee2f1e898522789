import { readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { MAX_LINE_LENGTH } from '../../shared/formats/ldif-lines.ts';
import { LdifReader } from '../../shared/formats/ldif-reader.ts';
import type { FileRecord, ReadOptions, RecordReader } from '../../shared/formats/record.ts';
import { directMapping, rowMapper, type TableMapping } from '../../shared/formats/table-mapping.ts';
import { inputError } from '../../shared/problem.ts';
import type { FileSource } from './file-source.ts';
import type { Table } from './table-rows.ts';

export interface FileOptions {
  allowsFileUrls?: boolean;
  /** For a table. Without it, the table needs a `dn` column and attribute names as headers. */
  mapping?: TableMapping;
  notice?(text: string): void;
}

type FileKind = 'ldif' | 'json' | 'dsml' | 'csv' | 'xlsx';

const SAMPLE_BYTES = 64 * 1024;

/** By the content, as names often mislead. The name decides only between LDIF and a table. */
function kindOf(name: string, start: Buffer): FileKind {
  if (start.subarray(0, 4).toString('latin1') === 'PK\x03\x04') return 'xlsx';
  if (start.subarray(0, 4).toString('hex') === 'd0cf11e0')
    throw inputError(`${name} is an old or encrypted Excel file.`, 'Save it as .xlsx or CSV, without a password.');
  if (start.subarray(0, 2).toString('hex') === '1f8b') throw inputError(`${name} is compressed.`, 'Unpack it first.');
  const text = start
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, '');
  if (/\.(csv|tsv)$/i.test(name)) return 'csv';
  if (text.startsWith('<')) return 'dsml';
  if (/^[[{]/.test(text) || /\.jsonl?$/i.test(name)) return 'json';
  return /\.(ldif|ldf)$/i.test(name) || /^(dn|version):/im.test(text) || !/[,;\t]/.test(text) ? 'ldif' : 'csv';
}

export interface OpenedFile {
  kind: FileKind;
  chunks: AsyncIterable<Uint8Array>;
}

export async function openFile(source: FileSource): Promise<OpenedFile> {
  const iterator = source.chunks()[Symbol.asyncIterator]();
  const first: Uint8Array[] = [];
  for (let size = 0; size < SAMPLE_BYTES; ) {
    const { done, value } = await iterator.next();
    if (done) break;
    first.push(value);
    size += value.length;
  }
  const start = Buffer.concat(first);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { kind: kindOf(source.name, start), chunks: chunks() };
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

// The readers of the rarer formats, and their libraries, are loaded only when needed.
async function readerFor(kind: FileKind, options: ReadOptions): Promise<RecordReader> {
  if (kind === 'json') return (await import('../../shared/formats/json.ts')).jsonReader(options);
  return kind === 'dsml'
    ? (await import('../../shared/formats/dsml-reader.ts')).dsmlReader(options)
    : new LdifReader(options);
}

export const isTable = ({ kind }: OpenedFile): boolean => kind === 'csv' || kind === 'xlsx';

export async function openTable(file: OpenedFile, notice: ReadOptions['notice']): Promise<Table> {
  return (await import('./table-rows.ts')).readTable(file, notice);
}

/** A file's records in batches, in its order. */
export async function* streamRecords(
  file: OpenedFile,
  { allowsFileUrls, mapping, notice }: FileOptions,
): AsyncGenerator<FileRecord[]> {
  if (isTable(file)) {
    const { header, rows } = await openTable(file, notice);
    const toRecord = rowMapper(header.cells, mapping ?? directMapping(header));
    for await (const batch of rows) yield batch.map(toRecord);
    return;
  }
  const reader = await readerFor(file.kind, { readFileUrl: allowsFileUrls ? readFileUrl : undefined, notice });
  for await (const chunk of file.chunks) yield reader.push(chunk);
  yield reader.push();
}

/** Throws at the first fault, before any record is used. */
export async function readRecords(source: FileSource, options: FileOptions): Promise<FileRecord[]> {
  const batches: FileRecord[][] = [];
  for await (const batch of streamRecords(await openFile(source), options)) batches.push(batch);
  return batches.flat();
}
