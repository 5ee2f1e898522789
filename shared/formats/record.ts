import type { Change } from '../ldap/change.ts';
import type { Entry } from '../ldap/entry.ts';
import { inputError, LkupError, type Problem } from '../problem.ts';

export const FORMATS = ['ldif', 'json', 'csv', 'xlsx', 'dsml1', 'dsml2', 'html'] as const;
export type Format = (typeof FORMATS)[number];

export const FILE_ENDINGS: Record<Format, string> = {
  ldif: 'ldif',
  json: 'json',
  csv: 'csv',
  xlsx: 'xlsx',
  dsml1: 'dsml',
  dsml2: 'xml',
  html: 'html',
};

/** What every format is read into and written from. An entry is an add with `isContent`. */
export interface FileRecord {
  change: Change;
  isContent: boolean;
  line: number;
  /** In LDIF, the record's last line. */
  endLine?: number;
}

export const contentRecord = (entry: Entry, line = 0): FileRecord => ({
  change: { kind: 'add', ...entry },
  isContent: true,
  line,
});

export interface ReadOptions {
  /** Gives the bytes of a `file:` URL. Without it, such a value is refused. */
  readFileUrl?(url: string): Uint8Array;
  /** For what the user should know, though it is no error. */
  notice?(text: string): void;
}

export interface RecordReader {
  /** The records that the chunk completes. Without a chunk: the file has ended. */
  push(chunk?: Uint8Array): FileRecord[];
}

export interface RecordWriter {
  write(record: FileRecord): string;
  end(incomplete?: Problem): string;
}

export function errorAtLine(line: number, cause: string, text?: string, advice?: string): LkupError {
  const quoted = text === undefined ? '' : `: "${text.length > 70 ? `${text.slice(0, 70)}…` : text}"`;
  return new LkupError({ kind: 'input', message: `Line ${line}: ${cause}${quoted}.`, advice, line });
}

/** For formats that hold only entries. */
export function entryOfRecord({ change, isContent, line }: FileRecord, format: string): Entry {
  if (isContent && change.kind === 'add') return change;
  throw inputError(`Line ${line} is a change, and ${format} can hold only entries.`, 'Use ldif, json or dsml2.');
}
