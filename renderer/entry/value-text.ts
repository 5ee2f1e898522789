import { toBytes, toText } from '../../shared/ldap/bytes.ts';

/** A text area turns every line end into LF. */
export const toEditable = (value: Uint8Array): string => toText(value).replace(/\r\n?/g, '\n');

/** Text that was not changed gives back the very same bytes, and changed text keeps the value's line ends. */
export function fromEditable(text: string, original?: Uint8Array): Uint8Array {
  if (original && text === toEditable(original)) return original;
  const lineEnd = (original && /\r\n?|\n/.exec(toText(original))?.[0]) ?? '\n';
  return toBytes(text.replaceAll('\n', lineEnd));
}
