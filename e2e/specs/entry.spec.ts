import { entryOf } from '../../electron/sample/company.ts';
import { drawPortrait } from '../../electron/sample/portrait.ts';
import { expect, test } from '../pages/fixtures.ts';
import { readPrintedLdif } from '../servers/ldap-tools.ts';
import { ANDERS, ASA, GROUPS, ODDITIES, PEOPLE } from '../servers/names.ts';
import { startRelay } from '../servers/relay.ts';

test('shows an entry, finds in it, copies from it and follows its links', async ({ lkup, server }) => {
  await lkup.open(ASA);
  await expect(lkup.attribute('sn').getByLabel('required')).toBeVisible();
  await expect(lkup.attribute('mail').getByLabel('required')).toHaveCount(0);
  await expect(lkup.view.getByRole('table', { name: 'Operational attributes' })).toContainText(
    server.tools.texts(ASA, 'entryUUID')[0],
  );
  await expect(lkup.view.getByRole('table', { name: 'Attributes', exact: true })).not.toContainText(
    /entryUUID|entryCSN/,
  );
  await expect(lkup.attribute('userPassword')).toContainText('•••••••• SSHA');

  await lkup.button('Copy', lkup.attribute('sn')).click();
  await expect.poll(() => lkup.app.clipboard()).toBe('Bergström');
  await lkup.menu(lkup.button('Entry actions'), 'Copy DN');
  await expect.poll(() => lkup.app.clipboard()).toBe(ASA);
  await lkup.menu(lkup.button('Entry actions'), 'Copy as LDIF');
  await expect.poll(async () => readPrintedLdif(await lkup.app.clipboard())).toEqual([server.tools.read(ASA)]);

  await lkup.view.getByLabel('Find in entry').fill('JENSEN');
  await expect(lkup.view.getByRole('row')).toHaveText([`manager${ANDERS}`]);
  await lkup.button(ANDERS).click();
  await expect(lkup.title).toHaveText('Anders Jensen');
  await lkup.button('homeDirectory').click();
  await expect(lkup.view).toContainText('IA5 String');
});

test('directory text stays text, and opening an editor changes no byte', async ({ lkup, server }) => {
  await lkup.open(`cn=Markup,${ODDITIES}`);
  await expect(lkup.attribute('description')).toContainText('<img src=x onerror=alert(1)>');
  await expect(lkup.view.locator('img')).toHaveCount(0);
  await lkup.open(`cn=Languages,${ODDITIES}`);
  await expect(lkup.view.getByRole('rowgroup', { name: /^sn/ })).toHaveText([
    /Odd/,
    /sn;lang-deSeltsam/,
    /sn;lang-frBizarre/,
  ]);

  const dn = `cn=White space,${ODDITIES}`;
  await lkup.open(dn);
  await expect(lkup.attribute('description')).toContainText('U+FEFFmark');
  await lkup.editValue('description', 'lines', 'two\nlines');
  await expect(lkup.button('Edit', lkup.row('description', 'lines'))).toBeAttached();
  await lkup.expectNothingStaged();
  await lkup.stageValue('description', 'lines', 'two\nrows');
  await lkup.apply();
  expect(server.tools.texts(dn, 'description')).toEqual([
    ' leading',
    'trailing ',
    ':colon',
    '\ufeffmark',
    'two\r\nrows',
  ]);
});

test('views, saves, replaces and adds photos', async ({ lkup, server }) => {
  const dn = `cn=Two photos,${ODDITIES}`;
  const photos = () => server.tools.read(dn, 'jpegPhoto').attributes.jpegPhoto;
  const [first, second] = photos();
  const shownWidth = (within) =>
    expect.poll(() => within.getByRole('img', { name: 'Portrait' }).evaluate((image) => image.naturalWidth));
  await lkup.open(dn);
  await shownWidth(lkup.view).toBe(200);
  await lkup.button('View photo').click();
  await expect(lkup.dialog).toContainText(dn);
  await lkup.button('Next photo').click();
  await shownWidth(lkup.dialog).toBe(320);
  expect((await lkup.dialog.getByRole('img', { name: 'Portrait' }).boundingBox()).width).toBe(320);
  expect(await lkup.app.savedBy(() => lkup.button('Save…').click())).toEqual(second);

  const [replacement, added] = [drawPortrait(1, 64), drawPortrait(2, 80)];
  await lkup.giveFile(lkup.button('Replace…'), 'new.jpg', replacement);
  await lkup.submit('Stage');
  await expect(lkup.attribute('jpegPhoto')).toContainText('64 × 64');
  await lkup.button('View photo').click();
  await lkup.giveFile(lkup.button('Add…'), 'more.jpg', added);
  await lkup.submit('Stage');
  await expect(lkup.attribute('jpegPhoto')).toContainText('80 × 80');
  await lkup.apply();
  expect(photos()).toEqual([first, replacement, added]);

  server.tools.modify(
    `dn: cn=Badge,${ODDITIES}\nobjectClass: person\nobjectClass: badgeHolder\ncn: Badge\nsn: B\nthumbnailPhoto:: ${added.toString('base64')}\n`,
  );
  await lkup.open(`cn=Badge,${ODDITIES}`);
  await shownWidth(lkup.view).toBe(80);
});

test('a broken image and other bytes get a hex view, with save and load', async ({ lkup, server }) => {
  await lkup.open(`cn=Broken photo,${ODDITIES}`);
  await lkup.button('View', lkup.row('jpegPhoto', 'Broken image, 900 bytes')).click();
  await expect(lkup.dialog).toContainText('ff d8 ff e0');
  await lkup.submit('Close');

  const dn = `cn=Bytes,${ODDITIES}`;
  await lkup.open(dn);
  await lkup.button('View', lkup.row('audio', ', 4 bytes')).click();
  expect((await lkup.app.savedBy(() => lkup.button('Save…').click())).toString('hex')).toBe('efbbbf41');
  await lkup.giveFile(lkup.button('Load from a file…'), 'new.bin', Uint8Array.of(0, 13, 10, 255));
  await lkup.apply();
  expect(server.tools.read(dn, 'audio').attributes.audio.map((value) => value.toString('hex').slice(0, 8))).toEqual([
    '00010203',
    '000d0aff',
  ]);
});

test('a group of 5,000 is a filterable list, and a new member sends one value', async ({ startServer, connectTo }) => {
  const dn = `cn=everyone,${GROUPS}`;
  const member = Array.from({ length: 5000 }, (_, index) => `uid=member${index},${PEOPLE}`);
  const server = await startServer({ entries: [entryOf(dn, { objectClass: 'groupOfNames', cn: 'everyone', member })] });
  const relay = await startRelay(server.port);
  const lkup = await connectTo(relay.url);
  await lkup.open(dn);
  await lkup.view.getByLabel('Filter member').fill('member4999');
  await expect(lkup.attribute('member')).toContainText('1 of 5,000 values');
  await lkup.button('Add a value to member').click();
  await lkup.typeValue('member', ASA);
  await lkup.apply();
  expect(server.tools.texts(dn, 'member')).toEqual([...member, ASA]);
  expect(relay.sent.flat().some((chunk) => chunk.includes('uid=member'))).toBe(false);
  relay.close();
});
