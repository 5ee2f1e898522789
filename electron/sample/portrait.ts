import jpeg from 'jpeg-js';
import { seededRandom } from './random.ts';

type Colour = readonly [number, number, number];

/** In fractions of the picture's side. Only the part above `bottom` is drawn. */
interface Ellipse {
  x: number;
  y: number;
  width: number;
  height: number;
  colour: Colour;
  bottom?: number;
}

const colours = (...values: number[]): Colour[] => values.map((rgb) => [rgb >> 16, (rgb >> 8) & 255, rgb & 255]);
const BACKDROPS = colours(0xd8e6f8, 0xdcefe2, 0xfbe8d2, 0xeadff5, 0xf8dfe0, 0xd7eef0);
const SKINS = colours(0xf6d5bd, 0xeabf9b, 0xd29d72, 0xa9714b, 0x7a4e32);
const HAIRS = colours(0x231b17, 0x4a3020, 0x8a5a2b, 0xcfa24f, 0x9b9b9f, 0xa8462a);
const SHIRTS = colours(0x3f66b3, 0x2f8566, 0xb5523c, 0x6a4fa3, 0x39424e, 0xc08a1e);
const EYES: Colour = [40, 32, 30];
const LIPS: Colour = [150, 70, 65];

function shapesOf(seed: number): Ellipse[] {
  const { pick, below } = seededRandom(seed);
  const [skin, hair] = [pick(SKINS), pick(HAIRS)];
  const hairLength = pick([0.42, 0.5, 0.62, 0.75]);
  return [
    { x: 0.5, y: 0.5, width: 1, height: 1, colour: pick(BACKDROPS) },
    { x: 0.5, y: 0.18 + hairLength / 3, width: 0.235, height: 0.05 + hairLength / 3, colour: hair, bottom: hairLength },
    { x: 0.5, y: 1.04, width: 0.4, height: 0.33, colour: pick(SHIRTS) },
    { x: 0.5, y: 0.68, width: 0.085, height: 0.11, colour: skin },
    { x: 0.5, y: 0.44, width: 0.185, height: 0.22, colour: skin },
    { x: 0.44 + below(13) / 100, y: 0.26, width: 0.16, height: 0.08, colour: hair },
    { x: 0.5, y: 0.535, width: 0.07, height: 0.042, colour: LIPS },
    { x: 0.5, y: 0.515, width: 0.09, height: 0.038, colour: skin },
    { x: 0.428, y: 0.435, width: 0.018, height: 0.022, colour: EYES },
    { x: 0.572, y: 0.435, width: 0.018, height: 0.022, colour: EYES },
  ];
}

function paint(pixels: Uint8ClampedArray, size: number, { x, y, width, height, colour, bottom = 1 }: Ellipse): void {
  const from = (centre: number, radius: number): number => Math.max(0, Math.floor((centre - radius) * size));
  for (let row = from(y, height); row < Math.min(bottom, y + height + 0.01) * size; row++) {
    for (let column = from(x, width); column < Math.min(1, x + width + 0.01) * size; column++) {
      const distance = Math.sqrt(((column / size - x) / width) ** 2 + ((row / size - y) / height) ** 2);
      const cover = Math.min(1, (1 - distance) * Math.min(width, height) * size + 0.5);
      for (let channel = 0; cover > 0 && channel < 3; channel++) {
        const at = (row * size + column) * 4 + channel;
        pixels[at] = (pixels[at] as number) * (1 - cover) + (colour[channel] as number) * cover;
      }
    }
  }
}

/** A drawn face as a JPEG. */
export function drawPortrait(seed: number, size = 128): Uint8Array {
  const pixels = new Uint8ClampedArray(size * size * 4);
  for (const shape of shapesOf(seed)) paint(pixels, size, shape);
  return jpeg.encode({ data: pixels, width: size, height: size }, 88).data;
}
