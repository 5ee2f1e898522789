import { strToU8, Zip, ZipDeflate } from 'fflate';
import { escapeMarkup } from '../../shared/formats/xml.ts';
import { inputError } from '../../shared/problem.ts';

const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
/** The archive's sizes are 32 bits. */
const MAX_SHEET_BYTES = 2 ** 32 - 2 ** 24;

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const relationships = (...links: [string, string][]): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links
    .map(
      ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
    )
    .join('')}</Relationships>`;

const override = (part: string, type: string): string =>
  `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;

/** The least that ECMA-376 asks of a workbook. Style 1 is format 49, "text", so that editing a cell keeps 007 as it is. */
const FIXED_PARTS = {
  '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${override('workbook', 'sheet.main')}${override('worksheets/sheet1', 'worksheet')}${override('styles', 'styles')}</Types>`,
  '_rels/.rels': relationships(['officeDocument', 'xl/workbook.xml']),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="Entries" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': relationships(['worksheet', 'worksheets/sheet1.xml'], ['styles', 'styles.xml']),
  'xl/styles.xml': `<styleSheet ${MAIN}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf/><xf numFmtId="49" applyNumberFormat="1"/></cellXfs></styleSheet>`,
};

const columnName = (index: number): string =>
  (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** A workbook of one sheet, as a stream. Every cell is a string, so none is a formula. */
export class XlsxWriter {
  private packed: Uint8Array[] = [];
  private readonly zip = new Zip((error, data) => {
    if (error) throw error;
    this.packed.push(data);
  });
  private readonly sheet: ZipDeflate;
  private rows = 0;
  private size = 0;

  constructor() {
    for (const [name, xml] of Object.entries(FIXED_PARTS)) this.part(name).push(strToU8(DECLARATION + xml), true);
    this.sheet = this.part('xl/worksheets/sheet1.xml');
    const layout =
      '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><sheetFormatPr defaultColWidth="28" defaultRowHeight="15"/>';
    this.pack(`${DECLARATION}<worksheet ${MAIN}>${layout}<sheetData>`);
  }

  row(cells: string[]): string {
    const number = ++this.rows;
    if (number > MAX_ROWS || cells.length > MAX_COLUMNS)
      throw inputError(`A workbook holds at most ${MAX_ROWS} rows of ${MAX_COLUMNS} columns.`, 'Use CSV.');
    const cell = (text: string, index: number): string =>
      text &&
      `<c r="${columnName(index)}${number}" s="1" t="inlineStr"><is><t xml:space="preserve">${escapeMarkup(text.replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_'))}</t></is></c>`;
    return `<row r="${number}">${cells.map(cell).join('')}</row>`;
  }

  /** The archive's bytes for these rows. */
  pack(xml: string, isLast = false): Buffer {
    const bytes = Buffer.from(isLast ? `${xml}</sheetData></worksheet>` : xml);
    this.size += bytes.length;
    if (this.size > MAX_SHEET_BYTES)
      throw inputError('The workbook would be larger than 4 GiB unpacked.', 'Use CSV, or export fewer attributes.');
    this.sheet.push(bytes, isLast);
    if (isLast) this.zip.end();
    return this.rows === 0 ? Buffer.alloc(0) : Buffer.concat(this.packed.splice(0));
  }

  private part(name: string): ZipDeflate {
    const part = new ZipDeflate(name, { level: 3 });
    this.zip.add(part);
    return part;
  }
}
