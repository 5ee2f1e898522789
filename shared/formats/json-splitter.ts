import { MAX_LINE_LENGTH } from './ldif-lines.ts';
import { errorAtLine } from './record.ts';

/** Ours go four deep. */
const MAX_DEPTH = 16;

function countKeys(json: unknown): number {
  if (typeof json !== 'object' || json === null) return 0;
  return Object.values(json).reduce<number>(
    (sum, each) => sum + countKeys(each),
    Array.isArray(json) ? 0 : Object.keys(json).length,
  );
}

/** Cuts a stream of JSON into its top-level objects, so that only one at a time is in memory. */
export class JsonSplitter {
  private list: 'none' | 'open' | 'closed' = 'none';
  private parts: string[] = [];
  private length = 0;
  private depth = 0;
  private keys = 0;
  private isInString = false;
  private isEscaped = false;
  private line = 1;
  private startLine = 1;

  push(text: string, isEnd: boolean): { json: Record<string, unknown>; line: number }[] {
    const objects: { json: Record<string, unknown>; line: number }[] = [];
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text[at];
      if (character === '\n') this.line++;
      if (this.isInString) {
        if (!this.isEscaped && character === '"') this.isInString = false;
        this.isEscaped = !this.isEscaped && character === '\\';
      } else if (this.depth === 0) {
        if (this.opensObject(character as string)) start = at;
      } else if (character === '"') this.isInString = true;
      else if (character === ':') this.keys++;
      else if ((character === '{' || character === '[') && ++this.depth > MAX_DEPTH)
        throw errorAtLine(this.line, `the JSON is nested more than ${MAX_DEPTH} deep`);
      else if ((character === '}' || character === ']') && --this.depth === 0)
        objects.push(this.parse(text.slice(start, at + 1)));
    }
    if (this.depth > 0) {
      this.parts.push(text.slice(start));
      this.length += text.length - start;
    }
    if (this.length > MAX_LINE_LENGTH)
      throw errorAtLine(this.startLine, `the record is larger than ${MAX_LINE_LENGTH / 1024 / 1024} MiB`);
    if (isEnd && (this.depth > 0 || this.list === 'open')) throw errorAtLine(this.line, 'the JSON ends too early');
    return objects;
  }

  private opensObject(character: string): boolean {
    if (character === '{' && this.list !== 'closed') {
      Object.assign(this, { depth: 1, keys: 0, parts: [], length: 0, startLine: this.line });
      return true;
    }
    if (character === '[' && this.list === 'none') this.list = 'open';
    else if (character === ']' && this.list === 'open') this.list = 'closed';
    else if (!/[\s,]/.test(character)) throw errorAtLine(this.line, 'a record in { } is expected', character);
    return false;
  }

  private parse(end: string): { json: Record<string, unknown>; line: number } {
    const text = this.parts.join('') + end;
    const line = this.startLine;
    this.length = 0;
    let json: Record<string, unknown>;
    try {
      json = JSON.parse(text);
    } catch (error) {
      // The parser's own message quotes the text, which may be a password.
      const position = Number(/position (\d+)/.exec((error as Error).message)?.[1] ?? 0);
      throw errorAtLine(
        line + text.slice(0, position).split('\n').length - 1,
        'this is not valid JSON',
        undefined,
        'Look for a stray comma, quote or comment.',
      );
    }
    if (countKeys(json) !== this.keys)
      throw errorAtLine(
        line,
        'a key stands twice in this record, so one would be lost',
        undefined,
        'Put the values in one list.',
      );
    return { json, line };
  }
}
