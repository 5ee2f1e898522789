import { expect, test } from '../pages/fixtures.ts';
import { ALUMNI, BASE, GROUPS, PEOPLE } from '../servers/names.ts';
import { ADMIN } from '../servers/slapd-config.ts';

const ALICE = `uid=aabbott,${PEOPLE}`;
const MAX_TABS = 80;

/** All that these tests may do. A pointer that is used after all raises an error, which fails the test. */
async function keyboardOf({ page, dialog }) {
  await page.evaluate(() =>
    addEventListener('pointerdown', () => reportError(new Error('The pointer was used.')), true),
  );
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
  };
  const goTo = async (target, key = 'Tab') => {
    await expect(target).toBeEnabled();
    const element = await target.elementHandle();
    const isThere = () => element.evaluate((each) => each === document.activeElement);
    for (let count = 0; count < MAX_TABS && !(await isThere()); count++) await press(key);
    await expect(target).toBeFocused();
    await expect(target).toBeInViewport();
  };
  const type = async (target, text) => {
    await goTo(target);
    await press('Mod+a');
    await page.keyboard.insertText(text);
  };
  const activate = async (target, key) => {
    await goTo(target, key);
    await press('Enter');
  };
  const submit = async (name) => {
    await activate(dialog.getByRole('button', { name, exact: true }));
    await expect(page.locator('.modal')).toHaveCount(0);
  };
  const apply = async () => {
    await press('Mod+Enter');
    await submit(/^Apply \d+ changes?$/);
  };
  return { press, goTo, type, activate, submit, apply };
}

test('by keyboard: adds a server, browses, edits, applies and undoes', async ({ launch, server }) => {
  const lkup = await launch();
  const { page, tree } = lkup;
  const { press, goTo, type, activate, submit, apply } = await keyboardOf(lkup);
  const active = tree.locator('[data-active]');

  await activate(lkup.button('Add a server'));
  await type(lkup.field('Name'), 'Office');
  await type(lkup.field('Host'), `127.0.0.1:${server.port}`);
  await activate(lkup.button(/Encryption$/));
  await activate(page.getByRole('option', { name: 'No encryption' }), 'ArrowDown');
  await type(lkup.field('Bind DN'), ADMIN.dn);
  await type(lkup.field('Password'), ADMIN.password);
  await submit('Save and connect');

  await expect(lkup.item('ou=People')).toBeVisible();
  await goTo(tree, 'F6');
  await press('End');
  await expect(active).toContainText('ou=People');
  await press('ArrowRight');
  await expect(lkup.item('ou=People')).toHaveAttribute('aria-busy', 'false');
  await expect(lkup.item('uid=aabbott')).toBeVisible();
  await press('ArrowDown', 'Enter');
  await expect(lkup.title).toHaveText('Alice Abbott');

  await press('Mod+b');
  await expect(page.getByRole('main').getByRole('tab')).toBeFocused();
  await type(lkup.view.getByLabel('Find in entry'), 'givenName');
  await activate(lkup.button('Edit', lkup.attribute('givenName')));
  await type(lkup.view.getByLabel('Value of givenName'), 'Alicia');
  await press('Enter');
  await expect(lkup.changes).toContainText('Alicia');
  await expect(lkup.view.locator(':focus')).toBeVisible();
  await apply();
  expect(server.tools.texts(ALICE, 'givenName')).toEqual(['Alicia']);

  await goTo(lkup.changes.getByRole('tab', { name: 'Changes' }), 'F6');
  await press('ArrowRight');
  await activate(lkup.button('Undo', lkup.changes));
  await submit('Apply 1 change');
  expect(server.tools.texts(ALICE, 'givenName')).toEqual(['Alice']);
});

test('by keyboard: onboards a person, then finds, moves, exports and deletes them', async ({ lkup, server }) => {
  const { page, results } = lkup;
  const { press, goTo, type, activate, submit, apply } = await keyboardOf(lkup);
  const found = () => server.tools.search(BASE, '(uid=noorh)').map(({ dn }) => dn);

  await lkup.command('New Person');
  await type(lkup.field('Last name'), 'Haddad');
  await type(lkup.field('Login'), 'noorh');
  await type(lkup.dialog.getByRole('combobox', { name: 'Groups' }), 'engineer');
  await expect(page.getByRole('option', { name: /engineering/ })).toBeVisible();
  await press('ArrowDown', 'Enter');
  await submit('Stage');
  await apply();
  expect(server.tools.texts(`cn=engineering,${GROUPS}`, 'member')).toContain(`uid=noorh,${PEOPLE}`);

  await press('Mod+f');
  await type(lkup.searchBox, '(uid=noorh)');
  await press('Enter');
  await expect(results).toContainText('Haddad');
  await goTo(results);
  await press('ArrowDown', 'Shift+F10');
  await activate(page.getByRole('menuitem', { name: 'Move to…' }), 'ArrowDown');
  await type(lkup.field('Parent'), ALUMNI);
  await submit('Stage');
  await expect(results).toBeFocused();
  await apply();
  expect(found()).toEqual([`uid=noorh,${ALUMNI}`]);

  await lkup.command('Export the results');
  expect(String(await lkup.app.savedBy(() => submit('Export')))).toContain(`dn: uid=noorh,${ALUMNI}`);

  await expect(results.getByTitle(`uid=noorh,${ALUMNI}`)).toBeVisible();
  await expect(results).toBeFocused();
  await press('Home', 'Delete');
  await submit('Stage deletion');
  await apply();
  expect(found()).toEqual([]);
});
