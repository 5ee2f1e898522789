import { imageMeta } from 'image-meta';
import type { Schema } from '../schema/schema.ts';
import { formatCount, formatSize } from '../wording.ts';
import { typeOf } from './attribute-description.ts';
import { toByteString, toExactText } from './bytes.ts';
import { parseGeneralizedTime } from './generalized-time.ts';
import { isPasswordAttribute, passwordScheme } from './passwords.ts';

export interface ImageView {
  kind: 'image';
  format: 'jpeg' | 'png' | 'gif';
  width: number;
  height: number;
}

/** How a value's bytes are shown. */
export type ValueView =
  | { kind: 'text' | 'dn'; text: string }
  | { kind: 'time'; text: string; time: Date }
  | { kind: 'password'; text?: string; scheme?: string }
  | { kind: 'binary'; brokenImage: boolean }
  | ImageView;

export const isPhotoAttribute = (description: string): boolean =>
  /^(jpegPhoto|thumbnailPhoto)$/i.test(typeOf(description));

/** Whether new values come from a file rather than the keyboard. */
export function isBinaryAttribute(schema: Schema, description: string): boolean {
  return (
    isPhotoAttribute(description) ||
    /;binary(;|$)|^object(GUID|Sid)$/i.test(description) ||
    schema.attributeType(description)?.nature === 'binary'
  );
}

// Raster formats only: SVG is a document that could load or run things.
const SIGNATURES: [string, ImageView['format']][] = [
  ['\xff\xd8\xff', 'jpeg'],
  ['\x89PNG', 'png'],
  ['GIF8', 'gif'],
];

function viewImage(value: Uint8Array): ImageView | undefined {
  const start = toByteString(value.subarray(0, 4));
  const format = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  // A JPEG that was cut short has no end marker, yet browsers draw it as if it were whole.
  if (!format || (format === 'jpeg' && !value.some((byte, at) => byte === 0xff && value[at + 1] === 0xd9))) {
    return undefined;
  }
  try {
    const { width, height } = imageMeta(value);
    return { kind: 'image', format, width, height };
  } catch {
    return undefined;
  }
}

function printableText(value: Uint8Array): string | undefined {
  const text = toExactText(value);
  return text === undefined || /(?![\t\r\n])\p{Cc}/u.test(text) ? undefined : text;
}

export function viewValue(schema: Schema, description: string, value: Uint8Array): ValueView {
  const text = isBinaryAttribute(schema, description) ? undefined : printableText(value);
  if (isPasswordAttribute(description)) return { kind: 'password', text, scheme: passwordScheme(value) };
  if (text === undefined) return viewImage(value) ?? { kind: 'binary', brokenImage: isPhotoAttribute(description) };
  const nature = schema.attributeType(description)?.nature;
  const time = nature === 'time' ? parseGeneralizedTime(text) : undefined;
  if (time) return { kind: 'time', text, time };
  return { kind: nature === 'dn' ? 'dn' : 'text', text };
}

/** One line that stands for the value. Never a password. */
export function summarizeValue(schema: Schema, description: string, value: Uint8Array): string {
  const view = viewValue(schema, description, value);
  switch (view.kind) {
    case 'password':
      return '••••••••';
    case 'image':
      return `${view.format.toUpperCase()} image, ${view.width} × ${view.height}, ${formatSize(value.length)}`;
    case 'binary':
      return `${view.brokenImage ? 'Broken image' : 'Binary value'}, ${formatSize(value.length)}`;
    default:
      return view.text;
  }
}

export function summarizeValues(schema: Schema, description: string, values: Uint8Array[], most: number): string[] {
  const shown = values.slice(0, most).map((value) => summarizeValue(schema, description, value).slice(0, 500));
  return values.length > most ? [...shown, `and ${formatCount(values.length - most)} more`] : shown;
}
