import { errorAtLine, type ReadOptions } from '../../shared/formats/record.ts';
import { continuedFrom } from '../../shared/formats/table-cells.ts';
import { isDnHeader, type TableRow } from '../../shared/formats/table-mapping.ts';
import { inputError } from '../../shared/problem.ts';
import { counted } from '../../shared/wording.ts';
import { csvRows } from './csv-rows.ts';
import { readWhole } from './file-source.ts';
import type { OpenedFile } from './read-records.ts';
import { workbookRows } from './xlsx-reader.ts';

export interface Table {
  header: TableRow;
  /** Without empty ones. */
  rows: AsyncIterable<TableRow[]>;
}

const HEADER_SEARCH = 30;

const filled = ({ cells }: TableRow): number => cells.filter((cell) => cell.trim() !== '').length;

/** A title above the header fills fewer cells than the rows below it do. */
function headerIndex(rows: TableRow[]): number {
  const named = rows.findIndex(({ cells }) => cells.some((cell) => isDnHeader(cell.trim())));
  const widest = Math.max(...rows.map(filled));
  return named >= 0 ? named : rows.findIndex((row) => filled(row) > widest / 2);
}

export async function readTable({ kind, chunks }: OpenedFile, notice: ReadOptions['notice']): Promise<Table> {
  const batches = kind === 'csv' ? csvRows(chunks, notice) : workbookRows(await readWhole(chunks), notice);
  const first: TableRow[] = [];
  while (first.length < HEADER_SEARCH) {
    const { done, value } = await batches.next();
    if (done) break;
    first.push(...value.filter(filled));
  }
  const at = headerIndex(first.slice(0, HEADER_SEARCH));
  const found = first[at];
  if (!found) throw inputError('The table is empty.');
  if (at > 0) notice?.(`The header is on line ${found.line}. What stands above it was passed over.`);
  const headers = found.cells.map((cell) => cell.trim());
  const targets = headers.map((header) => headers.indexOf(continuedFrom(header) ?? '\0'));

  const prepared = (row: TableRow): TableRow => {
    // A workbook leaves out empty cells at the end of a row. In CSV, a short row has lost some.
    if (kind === 'csv' && row.cells.length < headers.findLastIndex(Boolean) + 1) {
      throw errorAtLine(
        row.line,
        `the row has ${counted(row.cells.length, 'cell')}, and the header ${headers.length}`,
        undefined,
        'Remove the row if it is a note, or add its empty cells.',
      );
    }
    const cells = Array.from(
      { length: Math.max(row.cells.length, headers.length) },
      (_, index) => row.cells[index] ?? '',
    );
    for (const [index, target] of targets.entries()) {
      if (target < 0) continue;
      cells[target] += cells[index] ?? '';
      cells[index] = '';
    }
    return { line: row.line, cells };
  };
  const isData = (row: TableRow): boolean =>
    filled(row) > 0 && !headers.every((header, index) => header === (row.cells[index]?.trim() ?? ''));
  async function* rows(): AsyncGenerator<TableRow[]> {
    yield first
      .slice(at + 1)
      .filter(isData)
      .map(prepared);
    for await (const batch of batches) yield batch.filter(isData).map(prepared);
  }
  return {
    header: { line: found.line, cells: headers.map((header, index) => ((targets[index] ?? -1) < 0 ? header : '')) },
    rows: rows(),
  };
}
