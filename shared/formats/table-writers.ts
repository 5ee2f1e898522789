import type { Problem } from '../problem.ts';
import { escapeMarkup } from './xml.ts';

/** Rows of cells, the header first. */
export interface TableWriter {
  row(cells: string[]): string;
  end(incomplete?: Problem): string;
}

/** RFC 4180. Every cell is quoted, so that a spreadsheet which splits at semicolons finds no new cell in one. */
export const csvWriter = (): TableWriter => ({
  row: (cells) => `${cells.map((cell) => (cell === '' ? '' : `"${cell.replaceAll('"', '""')}"`)).join(',')}\r\n`,
  end: () => '',
});

const HTML_START = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Directory entries</title>
<style>
:root { color-scheme: light dark; font: 13px system-ui, sans-serif }
table { border-collapse: collapse }
th, td { border: 1px solid #8885; padding: 4px 8px; text-align: start; vertical-align: top }
th { background: Canvas; position: sticky; top: 0 }
td div { max-height: 8em; max-width: 40em; overflow: auto; white-space: pre }
</style>
<table>
`;

export function htmlWriter(): TableWriter {
  let isHeader = true;
  return {
    row: (cells) => {
      const row = cells
        .map((cell) => (isHeader ? `<th>${escapeMarkup(cell)}</th>` : `<td><div>${escapeMarkup(cell)}</div></td>`))
        .join('');
      const start = isHeader ? HTML_START : '';
      isHeader = false;
      return `${start}<tr>${row}</tr>\n`;
    },
    end: (incomplete) =>
      `</table>\n${incomplete ? `<p><strong>Incomplete:</strong> ${escapeMarkup(incomplete.message)}</p>\n` : ''}</html>\n`,
  };
}
