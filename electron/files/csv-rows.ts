import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseWhole } from 'csv-parse/sync';
import { MAX_LINE_LENGTH } from '../../shared/formats/ldif-lines.ts';
import { errorAtLine, type ReadOptions } from '../../shared/formats/record.ts';
import type { TableRow } from '../../shared/formats/table-mapping.ts';
import { TextStream } from '../../shared/formats/text-stream.ts';

/** A comma comes last: in a tie it is more likely part of a DN or a name. */
const DELIMITERS = ['\t', ';', '|', ','];
const LENIENT = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };
const BATCH_SIZE = 500;

/** The one under which the most rows have the same number of cells. */
function guessDelimiter(sample: string): string {
  const score = (delimiter: string): number => {
    const rows: string[][] = parseWhole(sample, {
      ...LENIENT,
      delimiter,
      relax_quotes: false,
      skip_records_with_error: true,
      to: 50,
    });
    const widths = rows.map(({ length }) => length).filter((width) => width > 1);
    return Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length));
  };
  const scores = DELIMITERS.map(score);
  return Math.max(...scores) === 0 ? ',' : (DELIMITERS[scores.indexOf(Math.max(...scores))] as string);
}

export async function* csvRows(
  chunks: AsyncIterable<Uint8Array>,
  notice: ReadOptions['notice'],
): AsyncGenerator<TableRow[]> {
  const decoder = new TextStream(notice);
  async function* texts(): AsyncGenerator<string> {
    for await (const chunk of chunks) yield decoder.push(chunk);
    yield decoder.push();
  }
  const rest = texts();
  const sample = (await rest.next()).value ?? '';
  // Excel's own way to name the delimiter.
  const [hint = '', named] = /^"?sep=(.)"?(?=[\r\n])/i.exec(sample) ?? [];
  const parser = parse({
    ...LENIENT,
    delimiter: named ?? guessDelimiter(sample),
    max_record_size: MAX_LINE_LENGTH,
    relax_quotes: false,
    trim: !/\t/.test(sample),
  });
  parser.write(sample.slice(hint.length));
  Readable.from(rest)
    .on('error', (error) => parser.destroy(error))
    .pipe(parser);
  let batch: TableRow[] = [];
  let line = 1;
  try {
    for await (const cells of parser as AsyncIterable<string[]>) {
      batch.push({ line, cells });
      for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      line++;
      if (batch.length < BATCH_SIZE) continue;
      yield batch;
      batch = [];
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === 'CSV_MAX_RECORD_SIZE' ? 'the row is too large' : 'a quote is not closed, or stands inside a cell';
    throw errorAtLine(
      Number(error.lines ?? line),
      cause,
      undefined,
      'Put such a cell in quotes, and double each quote in it.',
    );
  }
  yield batch;
}
