import type { LdifOptions } from '../../shared/api/files.ts';
import { ldifWriter } from '../../shared/formats/ldif-writer.ts';
import type { FileRecord, Format, RecordWriter } from '../../shared/formats/record.ts';
import { isAttributeDescription } from '../../shared/ldap/attribute-description.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Output } from './output.ts';

/** Records on their way into an output, in one format. */
export interface RecordSink {
  /** Returns a promise when the caller should wait. */
  write(records: FileRecord[]): Promise<void> | undefined;
  end(incomplete?: Problem): Promise<void>;
  /** Frees what it holds, whether or not it has ended. */
  close(): Promise<void>;
}

export interface WriteOptions {
  format: Format;
  ldif?: Partial<LdifOptions>;
  /** The attributes that were asked for: a table's first columns. */
  attributes?: string[];
}

async function writerFor({ format, ldif }: WriteOptions): Promise<RecordWriter> {
  if (format === 'ldif') return ldifWriter(ldif);
  if (format === 'json') return (await import('../../shared/formats/json.ts')).jsonWriter();
  const { dsml1Writer, dsml2Writer } = await import('../../shared/formats/dsml-writer.ts');
  return format === 'dsml1' ? dsml1Writer() : dsml2Writer();
}

export async function openSink(output: Output, options: WriteOptions): Promise<RecordSink> {
  const { format, attributes = [] } = options;
  if (format === 'csv' || format === 'xlsx' || format === 'html') {
    const named = attributes.filter((name) => name !== '1.1' && isAttributeDescription(name));
    return (await import('./table-export.ts')).TableExport.open(format, output, named);
  }
  const writer = await writerFor(options);
  return {
    write: (records) => output.write(records.map((record) => writer.write(record)).join('')),
    end: async (incomplete) => output.write(writer.end(incomplete)),
    close: async () => undefined,
  };
}

/** Gives `produce` a sink. If it throws, the output is discarded. */
export async function withSink<Result>(
  output: Output,
  options: WriteOptions,
  produce: (sink: RecordSink) => Promise<Result>,
): Promise<Result> {
  let sink: RecordSink | undefined;
  try {
    sink = await openSink(output, options);
    return await produce(sink);
  } finally {
    await sink?.close();
    await output.discard();
  }
}
