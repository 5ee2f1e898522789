import { readFileSync } from 'node:fs';
import path from 'node:path';
import { drawPortrait } from '../../electron/sample/portrait.ts';
import { expect, test } from '../pages/fixtures.ts';
import { readPrintedLdif } from '../servers/ldap-tools.ts';
import { ALUMNI, GROUPS, HOSTS, PEOPLE } from '../servers/names.ts';

test('on the sample: a person with a photo, a table of 50, a move, and a delete that is undone', async ({
  launch,
  home,
}) => {
  const lkup = await launch();
  const { page } = lkup;
  const saved = () => readPrintedLdif(readFileSync(path.join(home, 'sample.ldif'), 'utf8'));
  const valuesOf = (name, attribute) => saved().find(({ dn }) => dn === name).attributes[attribute];
  const countBelow = (base) => saved().filter(({ dn }) => dn.endsWith(`,${base}`)).length;
  await lkup.button('Open the sample directory').click();

  const photo = Buffer.from(drawPortrait(7));
  await lkup.menu(lkup.button('New'), 'New Person');
  await lkup.field('Last name').fill('Haddad');
  await lkup.field('Login').fill('noorh');
  await lkup.giveFile(lkup.button('Choose a photo…'), 'noor.jpg', photo);
  await lkup.submit('Use the photo');
  await expect(lkup.dialog.getByAltText('The chosen photo')).toBeVisible();
  await lkup.submit('Stage');

  const rows = Array.from({ length: 50 }, (_, index) => `Kim,Lind ${index},klind${index},engineering\n`);
  await lkup.item('ou=Alumni').click({ button: 'right' });
  const table = Buffer.from(`First name,Last name,Login,Groups\n${rows.join('')}`);
  await lkup.giveFile(page.getByRole('menuitem', { name: 'Import…' }), 'hires.csv', table);
  await lkup.button('Preview', lkup.dialog).click();
  await lkup.submit('Stage 51 changes');
  await lkup.apply(52);
  expect(valuesOf(`uid=noorh,${PEOPLE}`, 'jpegPhoto')).toEqual([photo]);
  expect(valuesOf(`uid=klind49,${ALUMNI}`, 'cn').map(String)).toEqual(['Kim Lind 49']);

  const moved = `ou=Alumni,${HOSTS}`;
  await lkup.menu(lkup.item('ou=Alumni'), 'Move to…', 'right');
  await lkup.field('Parent').fill(HOSTS);
  await expect(lkup.dialog).toContainText('these references will lead nowhere');
  await lkup.dialog.getByText('Update member in 1 entry').click();
  await expect(lkup.dialog).not.toContainText('will lead nowhere');
  await lkup.submit('Stage');
  await lkup.apply(2);
  expect(valuesOf(`cn=engineering,${GROUPS}`, 'member').map(String)).toContain(`uid=klind0,${moved}`);

  await lkup.open(moved);
  await lkup.menu(lkup.button('Entry actions'), 'Delete…');
  await expect(lkup.dialog).toContainText('will lead nowhere');
  await lkup.submit('Stage deletion');
  await lkup.apply(51);
  expect(countBelow(moved)).toBe(0);
  await lkup.changes.getByRole('tab', { name: 'History' }).click();
  await lkup.button('Undo', lkup.changes).first().click();
  await lkup.submit('Apply 51 changes');
  expect(countBelow(moved)).toBe(50);
});
