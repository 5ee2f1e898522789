import path from 'node:path';
import { Unzip, UnzipInflate } from 'fflate';
import { errorAtLine, type ReadOptions } from '../../shared/formats/record.ts';
import type { TableRow } from '../../shared/formats/table-mapping.ts';
import { type XmlElement, XmlStream } from '../../shared/formats/xml.ts';
import { inputError, LkupError } from '../../shared/problem.ts';

/** Unpacked. Only the sheet is streamed; the shared strings are held. */
const MAX_HELD_BYTES = 512 * 1024 * 1024;
const MAX_COLUMNS = 16_384;
/** Small, because a step of a hostile archive can unpack to a thousand times its size. */
const STEP_BYTES = 16 * 1024;

/** The elements called one of `names` in a part of the archive, a few at a time. */
async function* elementsOf(
  archive: Uint8Array,
  part: string,
  names: string[],
  most = MAX_HELD_BYTES,
): AsyncGenerator<XmlElement[]> {
  let found: XmlElement[] = [];
  let size = 0;
  const xml = new XmlStream({ wants: (name) => names.includes(name), take: (element) => found.push(element) });
  const decoder = new TextDecoder();
  const unzip = new Unzip((file) => {
    if (file.name !== part) return;
    file.ondata = (error, data, isLast) => {
      if (error) throw error;
      size += data.length;
      if (size > most) throw inputError(`The workbook's ${part} unpacks to more than ${most / 1024 / 1024} MiB.`);
      xml.push(decoder.decode(data, { stream: !isLast }), isLast);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < archive.length; at += STEP_BYTES) {
    try {
      unzip.push(archive.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= archive.length);
    } catch (error) {
      throw error instanceof LkupError && error.problem.line === undefined
        ? error
        : inputError('The workbook is damaged.', 'Save it again, or as CSV.');
    }
    if (found.length === 0) continue;
    yield found;
    found = [];
    await new Promise(setImmediate);
  }
}

async function allOf(archive: Uint8Array, part: string, ...names: string[]): Promise<XmlElement[]> {
  const batches: XmlElement[][] = [];
  for await (const batch of elementsOf(archive, part, names)) batches.push(batch);
  return batches.flat();
}

/** The runs of a string, without its phonetic hints. */
function textOf({ name, text, children }: XmlElement): string {
  if (name === 't')
    return text.replace(/_x([0-9a-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return children
    .filter((child) => child.name === 't' || child.name === 'r')
    .map(textOf)
    .join('');
}

interface Workbook {
  strings: string[];
  /** By style index. */
  formats: string[];
  dayZero: number;
}

async function numberFormats(archive: Uint8Array): Promise<string[]> {
  const elements = await allOf(archive, 'xl/styles.xml', 'numFmts', 'cellXfs');
  const childrenOf = (name: string): XmlElement[] => elements.find((each) => each.name === name)?.children ?? [];
  const custom = new Map(childrenOf('numFmts').map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  // Built-in formats 14 to 22 are dates and times (ECMA-376 part 1, 18.8.30).
  return childrenOf('cellXfs').map(
    ({ attributes: { numFmtId } }) =>
      custom.get(numFmtId) ?? (Number(numFmtId) >= 14 && Number(numFmtId) <= 22 ? 'yyyy' : ''),
  );
}

/** A number as its cell shows it, where that matters: leading zeros, and dates. */
function numberText(raw: string, format: string, { dayZero }: Workbook, line: number): string {
  const number = Number(raw);
  if (Math.abs(number) >= 1e15)
    throw errorAtLine(
      line,
      'a spreadsheet keeps only 15 digits of this number',
      raw,
      'Format the column as text, and enter it again.',
    );
  if (/^0+$/.test(format) && Number.isInteger(number) && number >= 0) return `${number}`.padStart(format.length, '0');
  if (!/[dy]/i.test(format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''))) return `${Number(number.toPrecision(15))}`;
  return new Date(dayZero + Math.round(number * 86_400) * 1000).toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

function cellText({ attributes, children }: XmlElement, workbook: Workbook, line: number): string {
  const child = (name: string): XmlElement | undefined => children.find((each) => each.name === name);
  const [inline, raw] = [child('is'), child('v')?.text];
  if (inline) return textOf(inline);
  if (child('f') && !raw && attributes.t !== 'str')
    throw errorAtLine(
      line,
      `cell ${attributes.r} is a formula without a saved result`,
      undefined,
      'Open the workbook and save it again.',
    );
  if (raw === undefined || raw === '') return '';
  if (attributes.t === 'e') throw errorAtLine(line, `cell ${attributes.r} holds an error`, raw);
  if (attributes.t === 's') return workbook.strings[Number(raw)] ?? '';
  if (attributes.t === 'b') return raw === '1' ? 'TRUE' : 'FALSE';
  return attributes.t === 'str' || attributes.t === 'd'
    ? raw
    : numberText(raw, workbook.formats[Number(attributes.s ?? 0)] ?? '', workbook, line);
}

function rowOf({ attributes, children }: XmlElement, workbook: Workbook, previous: number): TableRow {
  const line = Number(attributes.r ?? previous + 1);
  const cells: string[] = [];
  for (const cell of children.filter(({ name }) => name === 'c')) {
    const letters = /^[A-Z]+/.exec(cell.attributes.r ?? '')?.[0];
    const column = letters
      ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
      : cells.length;
    if (column >= MAX_COLUMNS) throw errorAtLine(line, `the row has more than ${MAX_COLUMNS} columns`);
    while (cells.length < column) cells.push('');
    cells[column] = cellText(cell, workbook, line);
  }
  return { line, cells };
}

/** The rows of the first visible sheet that has a table. */
export async function* workbookRows(archive: Uint8Array, notice: ReadOptions['notice']): AsyncGenerator<TableRow[]> {
  const contents = await allOf(archive, 'xl/workbook.xml', 'sheet', 'workbookPr');
  const sheets = contents.filter(
    ({ name, attributes }) => name === 'sheet' && (attributes.state ?? 'visible') === 'visible',
  );
  if (sheets.length === 0)
    throw inputError('The file is a zip archive, but not an .xlsx workbook.', 'Save it as .xlsx or CSV.');
  const links = await allOf(archive, 'xl/_rels/workbook.xml.rels', 'Relationship');
  const workbook: Workbook = {
    strings: (await allOf(archive, 'xl/sharedStrings.xml', 'si')).map(textOf),
    formats: await numberFormats(archive),
    dayZero: contents.some(({ attributes }) => /^(1|true)$/.test(attributes.date1904 ?? ''))
      ? Date.UTC(1904, 0, 1)
      : Date.UTC(1899, 11, 30),
  };
  for (const [index, sheet] of sheets.entries()) {
    const target = links.find(({ attributes }) => attributes.Id === sheet.attributes.id)?.attributes.Target ?? '';
    let line = 0;
    // A cover sheet has no row of two cells. Its rows are held back until that is known.
    let held: TableRow[] | undefined = index === sheets.length - 1 ? undefined : [];
    for await (const elements of elementsOf(
      archive,
      path.posix.resolve('/xl', target).slice(1),
      ['row'],
      Number.POSITIVE_INFINITY,
    )) {
      const rows = elements.map((element) => {
        const row = rowOf(element, workbook, line);
        line = row.line;
        return row;
      });
      if (held && !rows.some(({ cells }) => cells.filter(Boolean).length > 1)) held = held.concat(rows);
      else {
        yield [...(held ?? []), ...rows];
        held = undefined;
      }
    }
    if (held) continue;
    if (sheets.length > 1) notice?.(`Of ${sheets.length} sheets, only "${sheet.attributes.name}" was read.`);
    return;
  }
}
