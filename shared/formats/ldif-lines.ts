import { fromByteString, toByteString, toText } from '../ldap/bytes.ts';
import { isPasswordAttribute } from '../ldap/passwords.ts';
import type { LkupError } from '../problem.ts';
import { errorAtLine } from './record.ts';
import { UnicodeSniffer } from './text-encoding.ts';

/** After unfolding. It holds a value of 96 MiB in base64, far above what directories accept. */
export const MAX_LINE_LENGTH = 128 * 1024 * 1024;

/** An unfolded line, with one character for each byte. */
export interface LdifLine {
  number: number;
  /** Of its last continuation. */
  lastNumber?: number;
  text: string;
  /** In the same record. */
  previous?: LdifLine;
}

export function lineError(line: LdifLine, cause: string, advice?: string): LkupError {
  // A broken password line is still a password, and so may be the line after it.
  const isSecret = ({ text }: LdifLine): boolean =>
    text
      .slice(0, 80)
      .split(/[\s:]+/, 3)
      .some(isPasswordAttribute) || /\bcredentials=/i.test(text);
  if (line.previous && isSecret(line.previous)) return errorAtLine(line.number, cause, undefined, advice);
  const text = isSecret(line)
    ? `${/^\s*([\w.-]+)/.exec(line.text)?.[1] ?? ''}…`
    : toText(fromByteString(line.text.slice(0, 300)));
  return errorAtLine(line.number, cause, text, advice);
}

/** Cuts a file into records: runs of unfolded lines without comments (RFC 2849, notes 2 and 3). */
export class LdifLines {
  private readonly sniffer = new UnicodeSniffer();
  private readonly onRecord: (lines: LdifLine[]) => void;
  private partial = '';
  private endedWithCr = false;
  private number = 0;
  private last: LdifLine | undefined;
  private record: LdifLine[] = [];

  constructor(onRecord: (lines: LdifLine[]) => void) {
    this.onRecord = onRecord;
  }

  /** Without a chunk: the file has ended. */
  push(chunk?: Uint8Array): void {
    let text = toByteString(this.sniffer.push(chunk));
    if (text !== '') {
      const isSplitLineEnd = this.endedWithCr && text.startsWith('\n');
      this.endedWithCr = text.endsWith('\r');
      if (isSplitLineEnd) text = text.slice(1);
    }
    const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
    lines[0] = this.partial + lines[0];
    this.partial = chunk ? (lines.pop() ?? '') : '';
    for (const line of lines) this.take(line);
    this.checkLength({ number: this.number + 1, text: this.partial });
    if (!chunk) this.take('');
  }

  private take(text: string): void {
    const line = { number: ++this.number, lastNumber: this.number, text };
    if (text.startsWith(' ') && this.last) {
      this.last.text += text.slice(1);
      this.last.lastNumber = this.number;
      this.checkLength(this.last);
    } else if (/^[ \t]*$/.test(text)) {
      const { record } = this;
      this.record = [];
      this.last = undefined;
      if (record.length > 0) this.onRecord(record);
    } else {
      if (text.startsWith(' '))
        throw lineError(
          line,
          'it starts with a space, but continues no line',
          'Remove the space, or the empty line above.',
        );
      this.last = line;
      if (!text.startsWith('#')) this.record.push(line);
    }
  }

  private checkLength(line: LdifLine): void {
    if (line.text.length > MAX_LINE_LENGTH)
      throw lineError(line, `it is longer than ${MAX_LINE_LENGTH / 1024 / 1024} MiB`);
  }
}
