const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** `givenName` is two words, and punctuation is none. */
const wordsOf = (text: string): string[] =>
  plain(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).match(/[\p{L}\p{N}]+/gu) ?? [];

export interface Rankable {
  label: string;
  /** Also finds the row, but less well than its label. */
  detail?: string;
}

/** 0 is no match. Case and accents do not count. */
function scoreOf({ label, detail = '' }: Rankable, sought: string): number {
  const text = plain(label).replace(/\.+$/, '');
  const words = wordsOf(label);
  const parts = sought.split(' ');
  // A letter or two are inside almost anything.
  const isInside = (whole: string): boolean => sought.length > 2 && parts.every((part) => plain(whole).includes(part));
  const matches = [
    text === sought,
    text.startsWith(sought),
    parts.every((part) => words.some((word) => word.startsWith(part))),
    isInside(label),
    words.map(([initial]) => initial).join('') === sought,
    isInside(`${label} ${detail}`),
  ];
  const best = matches.indexOf(true);
  return best < 0 ? 0 : matches.length - best;
}

export interface Section<Row> {
  title: string;
  rows: Row[];
  /** How many rows it may show. */
  most?: number;
}

/** The rows that match, best first, and the section with the best row first. Among equals the order stays. */
export function ranked<Row extends Rankable>(sections: Section<Row>[], typed: string): Section<Row>[] {
  const sought = plain(typed).trim().replace(/\s+/g, ' ');
  return sections
    .map(({ title, rows, most }) => {
      const scored = rows
        .map((row) => ({ row, score: sought ? scoreOf(row, sought) : 1 }))
        .filter(({ score }) => score);
      if (sought) scored.sort((a, b) => b.score - a.score || a.row.label.length - b.row.label.length);
      return { title, rows: scored.slice(0, most).map(({ row }) => row), best: scored[0]?.score ?? 0 };
    })
    .filter(({ best }) => best > 0)
    .sort((a, b) => b.best - a.best);
}
