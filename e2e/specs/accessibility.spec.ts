import { drawPortrait } from '../../electron/sample/portrait.ts';
import { audit, SMALL_WINDOWS } from '../pages/audit.ts';
import { test as base, expect } from '../pages/fixtures.ts';
import { section } from '../pages/profile-dialog.ts';
import { ASA, GROUPS, HOSTS, PEOPLE } from '../servers/names.ts';

const test = base.extend({
  launch: ({ launch, host }, use) => {
    base.skip(host === 'electron', "Only a browser's window can be given any size.");
    return use(launch);
  },
});

/** Audits the window once `sign` shows and nothing is loading. */
async function check({ page }, sign) {
  await expect(sign).toBeVisible();
  await expect(page.getByRole('img', { name: 'Loading' })).toHaveCount(0);
  expect.soft(await audit(page), String(sign)).toEqual([]);
}

async function checkDialogs(lkup, ...commands) {
  for (const command of commands) {
    await lkup.command(command);
    await test.step(command, () => check(lkup, lkup.dialog));
    await lkup.submit(/^(Cancel|Close)$/);
  }
}

test('the audit finds a control with no name, faint text in the dark, and a button out of reach', async ({
  launch,
}) => {
  const { page } = await launch();
  await page.getByRole('heading').evaluate((heading) => {
    const [nameless, far, faint] = ['button', 'button', 'p'].map((tag) => document.createElement(tag));
    Object.assign(Object.assign(far, { textContent: 'Far' }).style, { position: 'fixed', left: '900px', top: 0 });
    Object.assign(faint, { textContent: 'Faint' }).style.color = '#333';
    heading.after(faint);
    document.body.append(nameless, far);
  });
  expect(await audit(page)).toEqual([
    expect.stringMatching(/^button-name/),
    expect.stringMatching(/^dark: color-contrast/),
    'out of reach at 861×500: Far',
    'out of reach at 640×400: Far',
  ]);
});

test('the first screen, servers and the schema are accessible', async ({ launch, saveProfile, server }) => {
  await saveProfile(server.url, { isProduction: true });
  const lkup = await launch();
  await check(lkup, lkup.button('Connect'));
  await lkup.button('Add a server').click();
  for (const name of ['General', 'Certificates', 'Network', 'Options']) {
    await section(lkup, name);
    await check(lkup, lkup.dialog);
  }
  await lkup.submit('Cancel');
  await checkDialogs(lkup, 'Import servers', 'Open a file as a directory', 'Keyboard shortcuts');
  await lkup.connect();
  await checkDialogs(lkup, 'Connection details', 'Generate TypeScript model', 'Make an entry type from classes');
  await lkup.command('Show the schema');
  for (const [command, title] of [
    ['inetOrgPerson', 'inetOrgPerson'],
    ['Show the root DSE', 'Root DSE'],
  ]) {
    await lkup.command(command);
    await check(lkup, lkup.title.filter({ hasText: title }));
  }
  await lkup.command('Show the class hierarchy');
  await check(lkup, lkup.view.getByRole('tree'));
  await lkup.command('Entry types');
  await check(lkup, lkup.view.getByRole('region', { name: 'Person' }));
});

test('an entry and its dialogs are accessible', async ({ lkup }) => {
  await lkup.open(ASA);
  await lkup.stageValue('sn', 'Bergström', 'Berg');
  await lkup.command('Add or remove bookmark');
  await lkup.command('Show the staged changes');
  await check(lkup, lkup.attribute('sn'));
  await checkDialogs(
    lkup,
    'New Person',
    'New entry like this',
    'Add an attribute',
    'Rename',
    'Move to',
    'Delete',
    'Reset password',
    'Add to or remove from groups',
    'Export',
    'Review and apply',
  );
  await lkup.button('View photo').click();
  await check(lkup, lkup.dialog);
  await lkup.submit('Close');
  await lkup.giveFile({ click: () => lkup.command('Set the photo') }, 'a.jpg', drawPortrait(1));
  await check(lkup, lkup.dialog.getByRole('status', { name: 'Result' }));
  await lkup.submit('Cancel');
  await lkup.page.keyboard.press('ControlOrMeta+k');
  await check(lkup, lkup.dialog);
});

test('results, files and history are accessible', async ({ startServer, connectTo }) => {
  const lkup = await connectTo((await startServer({ notifies: true })).url);
  await lkup.open(HOSTS);
  await lkup.command('Watch');
  await expect(lkup.button('Watching 1 subtree')).toBeVisible();
  await lkup.command('Save snapshot');
  await expect(lkup.page.getByText('Saved a snapshot')).toBeVisible();
  const table = Buffer.from(`dn,description\n"cn=web1,${HOSTS}",Front\n`);
  await lkup.giveFile({ click: () => lkup.command('Import…') }, 'hosts.csv', table);
  await check(lkup, lkup.button('Preview', lkup.dialog));
  await lkup.button('Preview', lkup.dialog).click();
  await lkup.submit('Stage 1 change');
  await lkup.command('Show the staged changes');
  await lkup.apply();
  await lkup.command('Show the watched changes');
  await expect(lkup.changes.getByRole('grid', { name: 'Watched changes' })).toContainText('web1');
  await lkup.command('Compare…');
  await check(lkup, lkup.dialog);
  await lkup.submit('Compare');
  await lkup.item('cn=web1', lkup.view).click();
  await check(lkup, lkup.view.getByRole('region', { name: 'Difference' }));

  await lkup.command('Show the history');
  await lkup.button('Edit cn=web1').click();
  await check(lkup, lkup.view.getByRole('list', { name: 'Changes of the set' }));
  await lkup.command('Show the log');
  await lkup.searchToEnd('(sn=B*)');
  await check(lkup, lkup.results);
  await checkDialogs(lkup, 'Filter builder', 'Ready searches', 'Bulk edit all results', 'Choose the columns');
  await lkup.command('Show bookmarks and saved searches');
  await lkup.button('Gallery').click();
  await check(lkup, lkup.page.getByRole('listbox', { name: 'Gallery' }));
  await lkup.open(`cn=engineering,${GROUPS}`);
  await check(lkup, lkup.attribute('member'));
  await lkup.command('Edit as LDIF');
  await check(lkup, lkup.view.getByRole('textbox'));
});

test('at 200% zoom one outer pane shows at a time, and the layout comes back', async ({ lkup, server }) => {
  const { page } = lkup;
  const widths = () =>
    Promise.all(['nav', 'main', 'aside'].map((pane) => page.locator(pane).evaluate(({ clientWidth }) => clientWidth)));
  const [usualSize, usualWidths] = [page.viewportSize(), await widths()];
  await page.setViewportSize(SMALL_WINDOWS[2]);
  await lkup.expandToEnd('ou=People');
  await lkup.item('uid=aabbott').click();
  await lkup.entryAtRest();
  await lkup.attribute('sn').getByText('Abbott').dblclick();
  await lkup.typeValue('sn', 'Berg');
  await expect(page.getByRole('contentinfo')).toContainText('1 staged');
  await lkup.button('Show the changes pane').click();
  await expect.poll(widths).toEqual([0, 395, 243]);
  await lkup.apply();
  expect(server.tools.texts(`uid=aabbott,${PEOPLE}`, 'sn')).toEqual(['Berg']);
  await page.setViewportSize(SMALL_WINDOWS[1]);
  await expect(lkup.tree).toBeVisible();
  await page.setViewportSize(usualSize);
  await expect.poll(widths).toEqual(usualWidths);
});
