import { decode, encode } from 'jpeg-js';
import { drawPortrait } from '../../electron/sample/portrait.ts';
import { expect, test } from '../pages/fixtures.ts';
import { ANDERS, ASA, ODDITIES, PEOPLE } from '../servers/names.ts';

/** Red at the left and blue at the right as stored, with an EXIF orientation that turns the red to the top. */
function turnedJpeg() {
  const [width, height] = [400, 200];
  const data = Buffer.alloc(width * height * 4);
  for (let at = 0; at < width * height; at++) data[at * 4 + (at % width < width / 2 ? 0 : 2)] = 255;
  const plain = encode({ width, height, data }, 90).data;
  const exif = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex');
  return Buffer.concat([plain.subarray(0, 2), exif, plain.subarray(2)]);
}

const transparentPng = (page) =>
  page.evaluate(async () => {
    const canvas = new OffscreenCanvas(300, 200);
    canvas.getContext('2d').fillRect(0, 0, 60, 200);
    return [...new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())];
  });

const hand = (target, how, name, type, content) =>
  target.evaluate(
    (element, [how, name, type, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([Uint8Array.from(bytes)], name, { type }));
      const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      element.dispatchEvent(how === 'drop' ? new DragEvent(how, init) : new ClipboardEvent(how, init));
    },
    [how, name, type, [...content]],
  );

/** Each channel is rounded to off or on. */
function colourAt({ data, width }, x, y) {
  const at = (y * width + x) * 4;
  return [...data.subarray(at, at + 3)].map((channel) => Math.round(channel / 255)).join('');
}

test('browses a gallery, and stages dropped and pasted images', async ({ lkup, server }) => {
  const { page } = lkup;
  const gallery = page.getByRole('listbox', { name: 'Gallery' });
  const tile = (dn) => gallery.getByRole('option').and(page.getByTitle(dn, { exact: true }));
  const selected = gallery.getByRole('option', { selected: true });
  const result = lkup.dialog.getByRole('status', { name: 'Result' });
  const photosOf = (dn) => server.tools.read(dn, 'jpegPhoto').attributes.jpegPhoto;
  const [original] = photosOf(ANDERS);

  await lkup.open(PEOPLE);
  await hand(lkup.title, 'drop', 'a.jpg', 'image/jpeg', turnedJpeg());
  await expect(page.getByRole('alert')).toContainText('can hold no photo');

  await lkup.searchToEnd('(objectClass=person)');
  await lkup.button('Gallery').click();
  await gallery.getByRole('option').first().click();
  await page.keyboard.press('ArrowRight');
  await expect(selected).toHaveAttribute('aria-posinset', '2');
  const { x } = await selected.boundingBox();
  await page.keyboard.press('ArrowDown');
  await expect(selected).not.toHaveAttribute('aria-posinset', /^[23]$/);
  expect((await selected.boundingBox()).x).toBe(x);
  await page.keyboard.press('End');
  await expect(selected).toBeInViewport();
  expect(await gallery.getByRole('option').count()).toBeLessThan(60);

  const filter = page.getByRole('searchbox', { name: 'Filter the results' });
  await filter.fill('photo');
  await expect(tile(`cn=Broken photo,${ODDITIES}`)).toContainText('Broken image');
  await filter.fill('ajensen');
  await hand(tile(ANDERS), 'drop', 'notes.png', 'image/png', Buffer.from('no image'));
  await expect(page.getByRole('alert')).toContainText('notes.png is not an image');
  await lkup.button('Dismiss').click();

  await hand(tile(ANDERS), 'drop', 'phone.jpg', 'image/jpeg', turnedJpeg());
  await lkup.field('Crop, shrink and convert to JPEG').check();
  await lkup.choose('Shape', 'Free', lkup.dialog);
  await expect(result).toContainText('JPEG, 200 × 400');
  await lkup.field('Crop frame').press('Shift+ArrowUp');
  await expect(result).toContainText('JPEG, 200 × 392');
  await lkup.choose('Longest side', '96 px', lkup.dialog);
  await lkup.submit('Stage');
  await expect(tile(ANDERS).getByRole('img', { name: 'Staged photo' })).toHaveJSProperty('naturalHeight', 96);
  await expect(tile(ANDERS)).toContainText('edited');
  expect(photosOf(ANDERS)).toEqual([original]);
  await lkup.apply();
  await expect(tile(ANDERS).getByRole('img', { name: 'Photo', exact: true })).toHaveJSProperty('naturalHeight', 96);
  const [stored] = photosOf(ANDERS);
  const upright = decode(stored);
  expect([upright.width, colourAt(upright, 40, 5), colourAt(upright, 5, 90)]).toEqual([49, '100', '001']);
  expect(stored.includes('Exif')).toBe(false);

  await filter.fill('abergstrom');
  await tile(ASA).click();
  await page.keyboard.press('Enter');
  await expect(lkup.title).toHaveText('Åsa Bergström');
  await hand(lkup.title, 'paste', 'image.png', 'image/png', await transparentPng(page));
  await expect(result).toContainText('JPEG, 200 × 200');
  await lkup.field('Crop frame').hover();
  await page.mouse.down();
  await page.mouse.move(0, 0);
  await page.mouse.up();
  await lkup.staging(() => lkup.submit('Stage'));
  const kept = Buffer.from(drawPortrait(3, 64));
  await hand(lkup.title, 'drop', 'kept.jpg', 'image/jpeg', kept);
  await lkup.choose('Present photo', 'Add another', lkup.dialog);
  await lkup.staging(() => lkup.submit('Stage'));
  await lkup.apply();
  const [flattened, ...others] = photosOf(ASA);
  expect([50, 70].map((left) => colourAt(decode(flattened), left, 100))).toEqual(['000', '111']);
  expect(others).toEqual([kept]);
});
