const encoder = new TextEncoder();
// `ignoreBOM` means "treat it as any other character": a leading BOM is part of the value.
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenientDecoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const toBytes = (text: string): Uint8Array => encoder.encode(text);

/** For display and look-up only: bytes that are not UTF-8 become U+FFFD. */
export const toText = (bytes: Uint8Array): string => lenientDecoder.decode(bytes);

export function toExactText(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

export function concatBytes(parts: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export const hexPair = (byte: number): string => byte.toString(16).padStart(2, '0');

/** `\00\ff`, as DNs and filters write bytes. */
export const escapeBytes = (bytes: Uint8Array): string => Array.from(bytes, (byte) => `\\${hexPair(byte)}`).join('');

/** One character for each byte: lossless, and usable as a key. */
export function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 8192));
  }
  return text;
}

export function fromByteString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export const toBase64 = (bytes: Uint8Array): string => btoa(toByteString(bytes));
export const fromBase64 = (text: string): Uint8Array => fromByteString(atob(text));
