import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../pages/fixtures.ts';
import { ASA, PEOPLE } from '../servers/names.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { loadBuiltShell } from '../shell/built-shell.test-support.ts';

test('the palette, the keys between tabs and panes, and URLs that lead back', async ({ lkup, server }) => {
  const { page, dialog } = lkup;
  const find = async (text) => {
    await page.keyboard.press('ControlOrMeta+k');
    await page.keyboard.type(text);
  };
  const run = async (text, row) => {
    await find(text);
    await expect(dialog.locator('[role=menuitem][data-focused]')).toContainText(row);
    await page.keyboard.press('Enter');
    await expect(dialog).toBeHidden();
  };
  const copied = async () => {
    await expect(page.getByText('Copied the URL')).toBeVisible();
    return lkup.app.clipboard();
  };

  await run('bergström åsa', 'Åsa Bergström');
  await expect(lkup.title).toHaveText('Åsa Bergström');
  await run('inetorgp', 'inetOrgPerson');
  await expect(lkup.title).toHaveText('inetOrgPerson');
  await page.keyboard.press('Alt+PageDown');
  await expect(lkup.title).toHaveText('Åsa Bergström');

  await find('aberg');
  await expect(dialog.getByRole('group', { name: 'Recent entries' })).toContainText(ASA);
  await page.keyboard.press('Escape');
  await find('be');
  await expect(dialog.getByRole('group', { name: 'People' })).toContainText('Åsa Bergström');
  await page.keyboard.type('*');
  expect(await dialog.getByRole('group', { name: 'People' }).count()).toBe(0);
  await expect(dialog.getByRole('status')).toHaveText('Nothing matches.');
  await page.keyboard.press('Escape');

  await lkup.searchBox.click();
  await page.keyboard.press('F6');
  await expect(lkup.tree).toBeFocused();
  await page.keyboard.press('F6');
  await expect(page.getByRole('main').getByRole('tab', { selected: true })).toBeFocused();
  await page.keyboard.press('Shift+F6');
  await expect(lkup.tree).toBeFocused();
  await page.keyboard.press('F1');
  await expect(dialog).toContainText('Next tabAlt PgDn');
  await lkup.submit('Close');

  await lkup.menu(lkup.button('Entry actions'), 'Copy as an LDAP URL');
  expect(await copied()).toBe(`${server.url}/${ASA}`);
  const url = `${server.url}/${PEOPLE}?sn,mail?one?(%7C(sn=Bergstr%C3%B6m)(sn=%3F))`;
  await lkup.search(url);
  await expect(lkup.results).toContainText('Bergström');
  await lkup.button('Copy as an LDAP URL').click();
  await expect.poll(copied).toBe(url);

  await lkup.open(PEOPLE);
  await lkup.button('Entry actions').click();
  await expect(page.getByRole('menu')).toContainText('Rename');
  await expect(page.getByRole('menu')).not.toContainText(/Account|password/);
});

test("a dialog's button stays under the pointer while the dialog grows", async ({ launch }) => {
  const lkup = await launch();
  const { page, dialog } = lkup;
  const top = async () => (await lkup.button('Cancel', dialog).boundingBox()).y;
  const growBy = (height) =>
    dialog.locator('.dialog-body > :last-child').evaluate((last, height) => {
      last.style.paddingBottom = `${height}px`;
    }, height);
  await page.setViewportSize({ width: 1440, height: 1200 });
  await lkup.button('Add a server').click();
  await lkup.button('Cancel', dialog).hover();
  const before = await top();
  await page.mouse.down();
  await growBy(300);
  expect(await top()).toBe(before);
  await page.mouse.move(0, 0);
  await page.mouse.up();
  await expect.poll(top).toBeGreaterThan(before);
});

test('a tab that cannot be shown says so, and leaves the rest of the window', async ({ lkup, host }) => {
  test.skip(host === 'electron', 'Only browser mode loads its code over a link that can fail.');
  const { page } = lkup;
  // This error is expected. Any that reaches the browser fails the test.
  await page.evaluate(() =>
    addEventListener('error', (event) => /dynamically imported/.test(event.message) && event.preventDefault()),
  );
  await lkup.open(ASA);
  await lkup.stageValue('title', 'Engineer', 'Architect');
  await page.route('**/definition-tab-*.js', (route) => route.abort());
  await lkup.button('title', lkup.attribute('title')).click();
  await expect(lkup.view.getByRole('alert')).toContainText('This cannot be shown. A part of lkup could not be loaded.');
  await page.route('**/shortcut-sheet-*', (route) => route.abort());
  await page.keyboard.press('F1');
  await expect(page.locator('.toasts')).toContainText('A part of lkup could not be loaded.');
  await expect(page.locator('body')).not.toContainText(new URL(page.url()).pathname);
  await lkup.button('Back').click();
  await expect(lkup.attribute('title')).toContainText('Architect');

  await lkup.button('Forward').click();
  await page.unrouteAll();
  await Promise.all([page.waitForEvent('load'), lkup.button('Reload the window').click()]);
  await expect(lkup.changes).toContainText('Apply 1 change');
  await lkup.command('inetOrgPerson');
  await expect(lkup.title).toHaveText('inetOrgPerson');
});

test('with the built shell behind it, the page fills the menus and asks about links', async ({
  launch,
  home,
  host,
  server,
  saveProfile,
}) => {
  test.skip(host === 'electron', 'It runs the shell against the stand-in.');
  const lkup = await launch();
  const { page, dialog } = lkup;
  const shell = loadBuiltShell(home, {
    argv: [`${server.url}/${PEOPLE}?cn?one?(uid=ajensen)?bindname=${encodeURIComponent(ADMIN.dn)}`],
  });
  const { channel } = await shell.opened();
  await page.exposeFunction('toShell', (bytes) => channel.send(Uint8Array.from(bytes)));
  channel.onMessage((bytes) => page.evaluate((all) => window.toPage(Uint8Array.from(all)), [...bytes]).catch(() => {}));
  await page.addInitScript(() => {
    const onMessage = (toPage) => Object.assign(window, { toPage });
    window.lkupChannel = { send: (bytes) => window.toShell([...bytes]), onMessage };
  });
  await page.reload();
  const hand = (argument) => shell.app.emit('second-instance', {}, ['lkup', argument], home, {});
  const item = (name) => shell.state.menu.flatMap(({ submenu = [] }) => submenu).find(({ label }) => label === name);
  const choose = async (name) => {
    await expect.poll(() => item(name)?.enabled).toBe(true);
    item(name).click();
  };

  await expect(dialog).toContainText(`${server.url} is not one of your servers`);
  await expect(dialog).toContainText(/Searches\(uid=ajensen\).*Ignoresbindname/);
  await expect.poll(() => item('Commands')?.enabled).toBe(false);
  await lkup.submit('Connect');
  await expect(lkup.results).toContainText('Anders Jensen');
  await expect(page.locator('.status-bar')).toContainText(/anonymous/i);
  expect(item('Rename…')).toMatchObject({ enabled: false, accelerator: 'F2' });

  hand(`${server.url}/${ASA}????!bindname=x`);
  await expect(page.getByRole('alert')).toContainText('needs the extension "bindname"');
  await lkup.button('Dismiss').click();
  hand(`${server.url}/${ASA}`);
  await expect(lkup.title).toHaveText('Åsa Bergström');
  await choose('Rename…');
  await expect(lkup.field('Value')).toHaveValue('abergstrom');
  writeFileSync(path.join(home, 'a.ldif'), 'dn: dc=x\ndc: x\n');
  hand('a.ldif');
  await lkup.submit('Cancel');
  await expect(lkup.item('dc=x')).toBeVisible();

  const other = server.url.replace('127.0.0.1', 'localhost');
  await saveProfile(other);
  await page.reload();
  hand(`${other}/${ASA}`);
  await expect(dialog).toContainText('Connect to Staging?');
  await expect(dialog).toContainText(ADMIN.dn);
  await lkup.submit('Cancel');
  await expect(lkup.serverButton('a.ldif')).toBeVisible();
  await shell.quit();
});
