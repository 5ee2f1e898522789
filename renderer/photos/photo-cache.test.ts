import { expect, test } from 'vitest';
import { MAX_BYTES, MAX_PHOTOS, MAX_READS, PhotoCache } from './photo-cache.ts';

const settled = () => new Promise((resolve) => setTimeout(resolve));
const tiles = (start, count, stamp = 'a') => Array.from({ length: count }, (_, at) => ({ dn: `${start + at}`, stamp }));
const dns = (...range) => tiles(...range).map(({ dn }) => dn);
const image = (size) => ({ kind: 'image', value: new Uint8Array(size), isStaged: false });

function cacheOf(answer) {
  const asked = [];
  const read = async (dn) => {
    asked.push(dn);
    return answer(dn);
  };
  const cache = new PhotoCache(read, () => undefined);
  const show = (...range) => {
    cache.want(tiles(...range));
    return settled();
  };
  return { asked, cache, show };
}

test('reads a few at a time, and drops the tiles that scrolled away', async () => {
  const { asked, cache, show } = cacheOf(() => image(1));
  cache.want(tiles(0, 20));
  expect(asked).toEqual(dns(0, MAX_READS));
  await show(500, 20);
  expect(asked).toEqual([...dns(0, MAX_READS), ...dns(500, 20)]);
});

test('reads again for a new stamp, and shows the old photo meanwhile', async () => {
  let size = 1;
  const { asked, cache, show } = cacheOf(() => image(size));
  await show(0, 1);
  await show(1, 1);
  await show(0, 1);
  expect(asked).toEqual(['0', '1']);
  size = 2;
  const shown = show(0, 1, 'b');
  expect(cache.get('0').value).toHaveLength(1);
  await shown;
  expect(cache.get('0').value).toHaveLength(2);
});

test.each([
  [1, MAX_PHOTOS],
  [MAX_BYTES / 8, 8],
])('of photos of %i bytes it keeps the last %i', async (size, kept) => {
  const { cache, show } = cacheOf(() => image(size));
  for (let start = 0; start < kept + 4; start += 4) await show(start, 4);
  expect(dns(0, kept + 4).filter((dn) => cache.get(dn))).toEqual(dns(4, kept));
});

test('a failed read is tried again only when its tile comes back', async () => {
  const { asked, cache, show } = cacheOf(() => Promise.reject(new Error('No link.')));
  await show(0, 1);
  await show(0, 1);
  expect(cache.get('0').problem.message).toContain('No link.');
  await show(1, 1);
  await show(0, 1);
  expect(asked).toEqual(['0', '1', '0']);
});
