import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moved, resized, shrunk, squareIn, wholeOf } from './crop.ts';

const IMAGE = { width: 400, height: 200 };

test('a corner moves while the opposite one stays', () => {
  const crop = squareIn(wholeOf(IMAGE));
  expect(crop).toEqual({ left: 100, top: 0, width: 200, height: 200 });
  expect(resized(crop, IMAGE, [-1, -1], 50, 10, true)).toEqual({ left: 150, top: 50, width: 150, height: 150 });
  expect(resized(crop, IMAGE, [1, -1], 500, 10, false)).toEqual({ left: 100, top: 10, width: 300, height: 190 });
  expect(moved(crop, IMAGE, -30, 40)).toEqual({ ...crop, left: 70 });
});

test('no drag takes the frame out of the image, or out of square', () => {
  const [side, sign, way] = [
    fc.integer({ min: 1, max: 300 }),
    fc.constantFrom(1, -1),
    fc.integer({ min: -400, max: 400 }),
  ];
  const drags = fc.array(fc.tuple(fc.option(fc.tuple(sign, sign)), way, way));
  const property = fc.property(side, side, fc.boolean(), drags, (width, height, isSquare, steps) => {
    const image = { width, height };
    let crop = squareIn(wholeOf(image));
    for (const [corner, x, y] of steps)
      crop = corner ? resized(crop, image, corner, x, y, isSquare) : moved(crop, image, x, y);
    const margins = [crop.left, crop.top, width - crop.left - crop.width, height - crop.top - crop.height];
    expect(Math.min(...margins, crop.width - 1, crop.height - 1)).toBeGreaterThanOrEqual(0);
    if (isSquare) expect(crop.width).toBe(crop.height);
  });
  fc.assert(property, { seed: 1 });
});

test('shrinking keeps the shape, and never enlarges', () => {
  expect(shrunk(IMAGE, 96)).toEqual({ width: 96, height: 48 });
  expect(shrunk(IMAGE, 512)).toEqual(IMAGE);
  expect(shrunk({ width: 1, height: 5000 }, 96)).toEqual({ width: 1, height: 96 });
});
