import { toBase64, toBytes, toExactText } from '../ldap/bytes.ts';
import { checkedBase64 } from './record-checks.ts';
import { isXmlText } from './xml.ts';

// How values sit in a cell of CSV, a workbook or a page: one on each line.

const BYTES_PREFIX = 'base64:';
const FORMULA_START = /^'*[=+\-@\uff1d\uff0b\uff0d\uff20]/;

function encodeValue(value: Uint8Array, guardsFormulas: boolean): string {
  const text = toExactText(value);
  if (!text || !isXmlText(text) || text !== text.trim() || /[\r\n]/.test(text) || text.startsWith(BYTES_PREFIX))
    return BYTES_PREFIX + toBase64(value);
  const needsGuard = FORMULA_START.test(text) && (guardsFormulas || text.startsWith("'"));
  return needsGuard ? `'${text}` : text;
}

/** CSV has no type for text, so there a leading apostrophe keeps a spreadsheet from running a value. */
export const encodeCell = (values: Uint8Array[], guardsFormulas: boolean): string =>
  values.map((value) => encodeValue(value, guardsFormulas)).join('\n');

export function decodeCell(cell: string, separator: string, line: number): Uint8Array[] {
  return cell
    .split(/\r\n?|\n/)
    .flatMap((part) => (separator === '' ? part : part.split(separator)))
    .map((part) => part.trim())
    .filter((part) => part !== '')
    .map((part) => {
      if (part.startsWith(BYTES_PREFIX)) return checkedBase64(part.slice(BYTES_PREFIX.length), line);
      return toBytes(part.startsWith("'") && FORMULA_START.test(part) ? part.slice(1) : part);
    });
}

/** The header of a column that carries on a cell which was too long for a workbook. */
export const continuedHeader = (header: string, part: number): string =>
  part === 0 ? header : `${header} (continued ${part})`;
export const continuedFrom = (header: string): string | undefined => /^(.*) \(continued \d+\)$/.exec(header)?.[1];
