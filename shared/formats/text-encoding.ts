import { concatBytes, fromByteString, toByteString, toBytes, toExactText } from '../ldap/bytes.ts';
import { inputError } from '../problem.ts';

/** Enough for a byte-order mark, or for the zero bytes of UTF-16 without one. */
const SNIFF_BYTES = 4;
const SLAB_BYTES = 8192;

function sniff([a, b, c, d]: Uint8Array): { encoding?: string; skip: number } {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0)) {
    throw inputError('The file is UTF-32, or not text.', 'Save it as UTF-8.');
  }
  if (a === 0xef && b === 0xbb && c === 0xbf) return { skip: 3 };
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return { encoding: 'utf-16le', skip: 0 };
  if ((a === 0xfe && b === 0xff) || a === 0) return { encoding: 'utf-16be', skip: 0 };
  return { skip: 0 };
}

/** Turns a file's chunks into UTF-8 or a one-byte code page, whichever it is: drops a byte-order mark, and converts UTF-16. */
export class UnicodeSniffer {
  private held: Uint8Array | undefined = new Uint8Array();
  private decoder: TextDecoder | undefined;

  /** Without a chunk: the file has ended. */
  push(chunk?: Uint8Array): Uint8Array {
    let bytes = chunk ?? new Uint8Array();
    if (this.held) {
      this.held = concatBytes([this.held, bytes]);
      if (chunk && this.held.length < SNIFF_BYTES) return new Uint8Array();
      const { encoding, skip } = sniff(this.held);
      this.decoder = encoding ? new TextDecoder(encoding, { fatal: true }) : undefined;
      bytes = this.held.subarray(skip);
      this.held = undefined;
    }
    try {
      return this.decoder ? toBytes(this.decoder.decode(bytes, { stream: !!chunk })) : bytes;
    } catch {
      throw inputError('The file starts as UTF-16, but is not valid UTF-16.', 'Save it as UTF-8.');
    }
  }
}

// Node 20's TextDecoder reads Windows-1252 as Latin-1, which lacks these.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export const fromWindows1252 = (bytes: Uint8Array): string =>
  toByteString(bytes).replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));

/** Decides between UTF-8 and Windows-1252 by a file's first text that is not ASCII, and holds the rest to that. */
export class CodePageGuess {
  isLegacy: boolean | undefined;
  private slab = new Uint8Array();
  private used = 0;

  /** UTF-8 for one character a byte. Undefined if it contradicts what came before, or is neither. */
  toUtf8(byteString: string): Uint8Array | undefined {
    const bytes = this.toBytes(byteString);
    if (!/[\x80-\xff]/.test(byteString)) return bytes;
    const isLegacy = toExactText(bytes) === undefined;
    this.isLegacy ??= isLegacy;
    if (isLegacy !== this.isLegacy || (isLegacy && /[\x81\x8d\x8f\x90\x9d]/.test(byteString))) return undefined;
    return isLegacy ? toBytes(fromWindows1252(bytes)) : bytes;
  }

  /** A buffer for each short value would cost several times its size. */
  private toBytes(text: string): Uint8Array {
    if (text.length > SLAB_BYTES / 8) return fromByteString(text);
    if (this.used + text.length > this.slab.length) [this.slab, this.used] = [new Uint8Array(SLAB_BYTES), 0];
    const { slab, used } = this;
    for (let index = 0; index < text.length; index++) slab[used + index] = text.charCodeAt(index);
    this.used += text.length;
    return slab.subarray(used, this.used);
  }
}
