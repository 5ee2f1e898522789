export interface Size {
  width: number;
  height: number;
}

/** In whole pixels of the image. */
export interface Crop extends Size {
  left: number;
  top: number;
}

/** The direction in which a corner lies from the middle. */
export type Corner = readonly [x: 1 | -1, y: 1 | -1];

const SMALLEST = 16;

const clamp = (value: number, least: number, most: number): number =>
  Math.min(most, Math.max(least, Math.round(value)));

export const wholeOf = ({ width, height }: Size): Crop => ({ left: 0, top: 0, width, height });

/** The largest square in the middle. */
export function squareIn({ left, top, width, height }: Crop): Crop {
  const side = Math.min(width, height);
  return { left: left + ((width - side) >> 1), top: top + ((height - side) >> 1), width: side, height: side };
}

export function moved(crop: Crop, image: Size, x: number, y: number): Crop {
  return {
    ...crop,
    left: clamp(crop.left + x, 0, image.width - crop.width),
    top: clamp(crop.top + y, 0, image.height - crop.height),
  };
}

/** Moves one corner, while the opposite one stays. */
export function resized(crop: Crop, image: Size, [east, south]: Corner, x: number, y: number, isSquare: boolean): Crop {
  const [right, bottom] = [crop.left + crop.width, crop.top + crop.height];
  const [roomX, roomY] = [east > 0 ? image.width - crop.left : right, south > 0 ? image.height - crop.top : bottom];
  const side = clamp(crop.width + (Math.abs(x) > Math.abs(y) ? x * east : y * south), SMALLEST, Math.min(roomX, roomY));
  const width = isSquare ? side : clamp(crop.width + x * east, SMALLEST, roomX);
  const height = isSquare ? side : clamp(crop.height + y * south, SMALLEST, roomY);
  return { left: east > 0 ? crop.left : right - width, top: south > 0 ? crop.top : bottom - height, width, height };
}

/** Never enlarges. */
export function shrunk({ width, height }: Size, longestSide: number): Size {
  const scale = Math.min(1, longestSide / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}
