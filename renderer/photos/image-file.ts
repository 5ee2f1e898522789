import { type ImageView, viewValue } from '../../shared/ldap/value-view.ts';
import { inputError } from '../../shared/problem.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { formatSize } from '../../shared/wording.ts';
import { type Crop, type Size, shrunk } from './crop.ts';

const MAX_IMAGE_BYTES = 64 * 1024 * 1024;
const QUALITIES = [0.9, 0.8, 0.7];
const SHRINK_STEP = 0.8;

export interface ImageFile {
  name: string;
  content: Uint8Array;
  /** Absent for a format that lkup can read only to convert it. */
  format?: ImageView['format'];
  /** Upright, by its EXIF orientation. */
  bitmap: ImageBitmap;
}

export interface Jpeg extends Size {
  content: Uint8Array;
  /** Quality or size was given up to meet the limit. */
  isReduced: boolean;
}

export async function readImage(schema: Schema, file: File): Promise<ImageFile> {
  const { name, size } = file;
  if (size > MAX_IMAGE_BYTES)
    throw inputError(`${name} is larger than ${formatSize(MAX_IMAGE_BYTES)}.`, 'Choose a smaller image.');
  const content = new Uint8Array(await file.arrayBuffer());
  const view = viewValue(schema, 'jpegPhoto', content);
  const isCutShort = view.kind !== 'image' && content[0] === 0xff && content[1] === 0xd8;
  const bitmap = isCutShort ? undefined : await createImageBitmap(file).catch(() => undefined);
  if (!bitmap)
    throw inputError(
      isCutShort ? `${name} is a damaged JPEG.` : `${name} is not an image that lkup can read.`,
      'Choose a whole JPEG, PNG, GIF, WebP, AVIF or BMP file.',
    );
  return { name, content, bitmap, format: view.kind === 'image' ? view.format : undefined };
}

/** Fills the canvas with the crop. JPEG has no transparency, which would else turn black. */
export function paint(canvas: HTMLCanvasElement | OffscreenCanvas, bitmap: ImageBitmap, crop: Crop): void {
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, crop.left, crop.top, crop.width, crop.height, 0, 0, canvas.width, canvas.height);
}

/** To stay within `maxBytes` it gives up some quality first, and then pixels. */
export async function toJpeg(bitmap: ImageBitmap, crop: Crop, longestSide: number, maxBytes = Infinity): Promise<Jpeg> {
  let isReduced = false;
  for (let side = Math.min(longestSide, Math.max(crop.width, crop.height)); side >= 1; side *= SHRINK_STEP) {
    const size = shrunk(crop, side);
    const canvas = new OffscreenCanvas(size.width, size.height);
    paint(canvas, bitmap, crop);
    for (const quality of QUALITIES) {
      const blob = await canvas.convertToBlob({ type: 'image/jpeg', quality });
      if (blob.size <= maxBytes) return { ...size, content: new Uint8Array(await blob.arrayBuffer()), isReduced };
      isReduced = true;
      // No lower quality makes up for this much.
      if (blob.size > 3 * maxBytes) break;
    }
  }
  throw inputError(`No JPEG fits in ${formatSize(maxBytes)}.`, 'Choose another attribute.');
}
