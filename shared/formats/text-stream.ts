import { concatBytes, toByteString, toExactText } from '../ldap/bytes.ts';
import { inputError } from '../problem.ts';
import { errorAtLine, type ReadOptions } from './record.ts';
import { fromWindows1252, UnicodeSniffer } from './text-encoding.ts';

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;
const GUESSED_ENCODINGS = /^(utf-?(8|16.*)|(us-)?ascii|iso-8859-1|latin-?1|(windows|cp)-?1252)$/i;

/** Where a chunk's last, unfinished UTF-8 sequence starts. */
function wholeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] as number;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return bytes.length - back;
  }
  return bytes.length;
}

/** Turns a file's chunks into text: UTF-8, UTF-16, what an XML declaration names, or else Windows-1252. */
export class TextStream {
  private readonly sniffer = new UnicodeSniffer();
  private readonly notice: ReadOptions['notice'];
  private held: Uint8Array = new Uint8Array();
  private encoding: 'utf-8' | 'windows-1252' | TextDecoder | undefined;
  private line = 1;
  private isStart = true;

  constructor(notice: ReadOptions['notice']) {
    this.notice = notice;
  }

  /** Without a chunk: the file has ended. */
  push(chunk?: Uint8Array): string {
    const all = concatBytes([this.held, this.sniffer.push(chunk)]);
    const length = chunk ? wholeLength(all) : all.length;
    this.held = all.subarray(length);
    const text = this.decode(all.subarray(0, length), !chunk);
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line++;
    return text;
  }

  private decode(bytes: Uint8Array, isEnd: boolean): string {
    if (this.isStart && bytes.length > 0) this.readDeclaration(toByteString(bytes.subarray(0, 200)));
    if (typeof this.encoding === 'object') return this.encoding.decode(bytes, { stream: !isEnd });
    const text = toExactText(bytes);
    if (text?.length === bytes.length) return text;
    if (text !== undefined && this.encoding !== 'windows-1252') {
      this.encoding = 'utf-8';
      return text;
    }
    const raw = toByteString(bytes);
    const lineOf = (pattern: RegExp): number =>
      this.line + raw.slice(0, Math.max(0, raw.search(pattern))).split('\n').length - 1;
    if (this.encoding === 'utf-8' || UTF8_SEQUENCE.test(raw) || /[\x81\x8d\x8f\x90\x9d]/.test(raw)) {
      throw errorAtLine(
        lineOf(/[\x80-\xff]/),
        'from here on, the file is neither UTF-8 nor Windows-1252 throughout',
        undefined,
        'Save it as UTF-8.',
      );
    }
    if (!this.encoding)
      this.notice?.(`The file is not UTF-8, and was read as Windows-1252. Check line ${lineOf(/[\x80-\xff]/)}.`);
    this.encoding = 'windows-1252';
    return fromWindows1252(bytes);
  }

  private readDeclaration(start: string): void {
    this.isStart = false;
    const name = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1];
    try {
      if (name && !GUESSED_ENCODINGS.test(name)) this.encoding = new TextDecoder(name);
    } catch {
      throw inputError(`The file is in the encoding ${name}, which lkup does not know.`, 'Save it as UTF-8.');
    }
  }
}
