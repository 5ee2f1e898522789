import { expect, test } from '../pages/fixtures.ts';
import { ALUMNI, AMELIE, ANDERS, ASA, BASE, GROUPS, HOSTS, PEOPLE } from '../servers/names.ts';
import { startRelay } from '../servers/relay.ts';

const pane = (lkup, name) => lkup.changes.getByRole('tab', { name }).click();
const cell = (lkup, row, text) =>
  lkup.results.getByRole('row', { name: row }).getByRole('gridcell', { name: text, exact: true });

async function pick(lkup, label, name) {
  await lkup.field(label).fill(name);
  await lkup.field(label).press('Enter');
}

test('a conflict with a second writer shows all three sides, and the user chooses', async ({ lkup, server }) => {
  await lkup.open(ASA);
  await lkup.stageValue('title', 'Engineer', 'Mine');
  await lkup.stageValue('sn', 'Bergström', 'Berg');
  server.tools.modify(
    `dn: ${ASA}\nchangetype: modify\nreplace: title\ntitle: Theirs\n-\nreplace: givenName\ngivenName: Also theirs\n`,
  );
  await lkup.review(1);
  await expect(lkup.dialog.getByRole('region')).toHaveCount(1);
  await expect(lkup.dialog.getByRole('region', { name: 'Conflict in title' }).getByRole('list')).toHaveText([
    'Engineer',
    'Theirs',
    'Mine',
  ]);
  await expect(lkup.button('Apply 1 change', lkup.dialog)).toBeDisabled();
  await lkup.button('Use mine').click();
  await expect(lkup.dialog).toContainText('− title: Theirs');
  await lkup.button('Dry run').click();
  await expect(lkup.dialog).toContainText('nothing would fail. The server tried 1 change with the no-op control');
  await lkup.confirmApply();
  await lkup.expectNothingStaged();
  expect(['title', 'sn', 'givenName'].map((name) => server.tools.texts(ASA, name))).toEqual([
    ['Mine'],
    ['Berg'],
    ['Also theirs'],
  ]);
});

test('bulk edits all results and a selection, edits a cell, and takes a step back', async ({ lkup, server }) => {
  await lkup.search('(cn=web*)');
  await expect(lkup.view).toContainText('12 entries, complete');
  await lkup.button('Bulk edit all results').click();
  await lkup.field('Attribute').fill('description');
  await lkup.field('Value').fill('{cn} at {ipHostNumber}');
  await lkup.button('Preview').click();
  await expect(lkup.dialog.getByRole('listitem', { name: 'modify cn=web3' })).toContainText(
    '+ description: web3 at 192.0.2.3',
  );
  await lkup.submit('Stage 12 edits');

  await lkup.searchToEnd('(|(uid=ajensen)(uid=adubois)(uid=abergstrom))');
  await cell(lkup, 'abergstrom', 'Åsa Bergström').click();
  await cell(lkup, 'ajensen', 'Anders Jensen').click({ modifiers: ['ControlOrMeta'] });
  await lkup.menu(cell(lkup, 'ajensen', 'Anders Jensen'), 'Bulk edit', 'right');
  await lkup.choose('Operation', 'Find and replace');
  await lkup.field('Attribute').fill('mail');
  await lkup.field('Find').fill('.com');
  await lkup.field('Replace with').fill('.org');
  await lkup.button('Preview').click();
  await lkup.submit('Stage 2 edits');

  for (const [from, to] of [
    ['Support agent', 'Lead'],
    ['Lead', 'Mistake'],
  ]) {
    await cell(lkup, 'adubois', from).dblclick();
    await lkup.typeValue('title', to);
    await expect(cell(lkup, 'adubois', to)).toBeVisible();
  }
  await lkup.page.keyboard.press('ControlOrMeta+z');
  await expect(cell(lkup, 'adubois', 'Lead')).toBeVisible();
  await lkup.review(15);
  await expect(lkup.dialog).toContainText('All or nothing, in one transaction');
  await lkup.confirmApply();
  await lkup.expectNothingStaged();
  expect(server.tools.search(HOSTS, '(description=web* at 192.0.2.*)', '1.1')).toHaveLength(12);
  expect([ASA, ANDERS, AMELIE].map((dn) => server.tools.texts(dn, 'mail')[0].slice(-4))).toEqual([
    '.org',
    '.org',
    '.com',
  ]);
  expect(server.tools.texts(AMELIE, 'title')).toEqual(['Lead']);
});

test('deletes a subtree, finds it in history, and undoes it', async ({ lkup, server }) => {
  server.tools.modify(`dn: cn=on-call,${GROUPS}\nchangetype: modify\nadd: member\nmember: cn=db1,${HOSTS}\n`);
  const original = server.tools.dump(BASE, '*', 'memberOf');
  await lkup.menu(lkup.item('ou=Hosts'), 'Delete', 'right');
  await expect(lkup.dialog.getByRole('heading')).toHaveText('Delete 25 entries?');
  await lkup.submit('Stage deletion');
  await lkup.review(25);
  await expect(lkup.dialog).toContainText('What undo cannot bring back');
  await lkup.confirmApply();
  await expect(lkup.item('ou=Hosts', lkup.page.locator('[role=tree]'))).toHaveCount(0);
  await lkup.expectNothingStaged();
  expect([server.tools.read(HOSTS), server.tools.search(GROUPS, `(member=cn=db1,${HOSTS})`)]).toEqual([undefined, []]);

  await pane(lkup, 'History');
  await lkup.changes.getByLabel('Find in history').fill('192.0.2.7');
  await lkup.button('Delete ou=Hosts and 24 more', lkup.changes).click();
  await lkup.menu(lkup.button('Export'), 'Reverse LDIF');
  expect(`${await lkup.app.savedBy(() => lkup.button('Save…').click())}`).toContain(
    `add: member\nmember: cn=db1,${HOSTS}`,
  );
  await lkup.submit('Close');
  await lkup.button('Undo', lkup.changes).click();
  await expect(lkup.dialog).toContainText('25 new');
  await lkup.confirmApply();
  await expect(lkup.item('ou=Hosts')).toBeVisible();
  await expect(lkup.view).toContainText('Undone');
  expect(server.tools.dump(BASE, '*', 'memberOf')).toEqual(original);

  await pane(lkup, 'Log');
  const operation = lkup.changes.getByRole('row').filter({ hasText: /^read/ }).first();
  await expect(operation).toContainText(/\d+ ms/);
  await lkup.changes.getByRole('grid', { name: 'Operations' }).press('ArrowDown');
  await lkup.page.keyboard.press('Enter');
  await expect.poll(() => lkup.app.clipboard()).toMatch(/^ldap\w+ -x -H ldap:\S+ -D cn=admin,dc=example,dc=com -W/);
});

test('creates an entry from classes, and one like another', async ({ lkup, server }) => {
  await lkup.menu(lkup.item('ou=Alumni'), 'New entry…', 'right');
  await pick(lkup, 'Add a class', 'inetOrgPerson');
  await expect(lkup.dialog.getByRole('list', { name: 'Classes' }).getByRole('listitem')).toHaveText([
    'top',
    'person',
    'organizationalPerson',
    'inetOrgPerson',
  ]);
  await lkup.dialog.getByRole('textbox', { name: 'sn', exact: true }).fill('Doe');
  await lkup.dialog.getByRole('textbox', { name: 'cn', exact: true }).fill('Doe, Jo');
  await pick(lkup, 'Add an attribute', 'uid');
  await lkup.dialog.getByRole('textbox', { name: 'uid', exact: true }).fill('jdoe');
  await lkup.choose('Naming attribute', 'cn');
  await expect(lkup.field('New DN')).toHaveText(`cn=Doe\\, Jo,${ALUMNI}`);
  await lkup.submit('Stage');
  await expect(lkup.view).toContainText('not on the server yet');
  await lkup.stageValue('sn', 'Doe', 'Dough');

  await lkup.open(`cn=web1,${HOSTS}`);
  await lkup.menu(lkup.button('Entry actions'), 'New entry like this');
  await lkup.dialog.getByRole('textbox', { name: 'cn', exact: true }).fill('web13');
  await lkup.submit('Stage');
  await lkup.apply(2);
  expect([
    server.tools.texts(`cn=Doe\\, Jo,${ALUMNI}`, 'sn'),
    server.tools.texts(`cn=web13,${HOSTS}`, 'ipHostNumber'),
  ]).toEqual([['Dough'], ['192.0.2.1']]);
});

test('moves a selection by dragging and by cut and paste, and copies to another server', async ({
  launch,
  saveProfile,
  server,
  startServer,
}) => {
  const other = await startServer();
  await saveProfile(server.url);
  await saveProfile(other.url, { name: 'Other' });
  const lkup = await launch();
  await lkup.connect();
  await lkup.expandToEnd('ou=Hosts');
  await lkup.item('cn=db1').click();
  await lkup.item('cn=db3').click({ modifiers: ['Shift'] });
  await expect(lkup.tree.getByRole('treeitem', { selected: true })).toHaveCount(3);
  await lkup.item('cn=db2').dragTo(lkup.item('ou=Alumni'));
  await expect(lkup.dialog.getByRole('heading')).toHaveText('Move 3 entries');
  await lkup.submit('Stage');
  await expect(lkup.item('cn=db3').last()).toContainText('moved');
  await lkup.item('cn=db9').click();
  await lkup.page.keyboard.press('ControlOrMeta+x');
  await lkup.item('ou=Alumni').click();
  await lkup.page.keyboard.press('ControlOrMeta+v');
  await lkup.submit('Stage');
  await lkup.apply(4);
  expect(
    server.tools
      .search(ALUMNI, '(cn=*)', 'cn')
      .map(({ attributes }) => `${attributes.cn}`)
      .sort(),
  ).toEqual(['db1', 'db2', 'db3', 'db9']);

  await lkup.menu(lkup.item('ou=Alumni'), 'Copy', 'right', true);
  await lkup.menu(lkup.serverButton('Staging'), 'Other');
  await lkup.field('Password').fill('secret');
  // In a gap between the dialog and the new server, the paste would go to the old one.
  const topBar = await lkup.dialog.evaluateHandle((dialog) => {
    const { promise: afterDialog, resolve } = Promise.withResolvers();
    const read = () => resolve(document.querySelector('header').textContent);
    new MutationObserver(() => dialog.isConnected || setTimeout(read)).observe(document.body, { childList: true });
    return { afterDialog };
  });
  await lkup.submit('Sign in');
  expect(await topBar.evaluate(({ afterDialog }) => afterDialog)).toContain('Other');
  await lkup.menu(lkup.item('ou=Groups'), 'Paste', 'right');
  await expect(lkup.dialog.getByRole('heading')).toHaveText('Copy 5 entries');
  await lkup.submit('Stage');
  await lkup.apply(5);
  expect(other.tools.dump(`ou=Alumni,${GROUPS}`)).toEqual(
    server.tools.dump(ALUMNI).map((line) => line.replace(BASE, GROUPS)),
  );
});

test('the selection stays on its entry when rows move', async ({ lkup }) => {
  await lkup.item('ou=Oddities').click();
  await lkup.expand('ou=Groups');
  await expect(lkup.item('cn=engineering')).toBeVisible();
  await lkup.page.keyboard.press('Delete');
  await expect(lkup.dialog).toContainText(`ou=Oddities,${BASE}`);
});

test('on production, a set that stops halfway shows what was applied and rolls back', async ({ connectTo, server }) => {
  const lkup = await connectTo(server.url, { isProduction: true, avoidsTransactions: true });
  await expect(lkup.serverButton('Staging')).toContainText('production');
  await lkup.open(ASA);
  await lkup.stageValue('title', 'Engineer', 'Applied');
  await lkup.open(ANDERS);
  await lkup.stageValue('uidNumber', '10001', 'refused');
  await lkup.review(2);
  await expect(lkup.dialog).toContainText('One by one, as transactions are turned off');
  await expect(lkup.button('Apply 2 changes', lkup.dialog)).toBeDisabled();
  await lkup.dialog.getByLabel('Type Staging to confirm').fill('Staging');
  await lkup.confirmApply();
  await expect(lkup.dialog.getByRole('heading')).toHaveText('1 of 2 applied');
  await expect(lkup.dialog.getByRole('listitem', { name: /^modify/ })).toContainText(['applied', 'refused']);
  expect(server.tools.texts(ASA, 'title')).toEqual(['Applied']);
  await lkup.submit('Roll back');
  await expect(lkup.changes).toContainText('Apply 2 changes');
  expect(server.tools.texts(ASA, 'title')).toEqual(['Engineer']);
});

test('a read-only server offers no way to write', async ({ connectTo, server }) => {
  const lkup = await connectTo(server.url, { isReadOnly: true });
  await lkup.open(ASA);
  await expect(lkup.button('Add attribute')).toBeDisabled();
  await expect(lkup.button('Edit', lkup.view)).toHaveCount(0);
  await lkup.button('Entry actions').click();
  await expect(lkup.page.getByRole('menu')).not.toContainText(/Delete|Rename|Move|New entry/);
});

test('after a crash in mid-apply, the window says what happened and finishes the set', async ({
  connectTo,
  launch,
  server,
  host,
}) => {
  test.skip(host === 'electron', 'Only browser mode is ended with a kill here.');
  const relay = await startRelay(server.port);
  const first = await connectTo(relay.url, { avoidsTransactions: true });
  for (const [dn, from, to] of [
    [ASA, 'Engineer', 'One'],
    [ANDERS, 'Account manager', 'Two'],
    [AMELIE, 'Support agent', 'Three'],
  ]) {
    await first.open(dn);
    await first.stageValue('title', from, to);
  }
  relay.onRequest = (chunk) => {
    if (chunk.includes('Two')) relay.onReply = () => false;
    return true;
  };
  await first.startApply(3);
  await expect.poll(() => server.tools.texts(ANDERS, 'title')).toEqual(['Two']);
  await first.app.stop();
  relay.onRequest = undefined;
  relay.onReply = undefined;

  const lkup = await launch();
  // So narrow that the changes pane starts hidden, and has to open by itself.
  await lkup.page.setViewportSize({ width: 800, height: 600 });
  await lkup.connect();
  await expect(lkup.changes.getByText('was cut short. 2 of 3 applied')).toBeInViewport();
  await lkup.button('Finish or roll back…').click();
  await lkup.submit('Finish…');
  await expect(lkup.dialog).toContainText('+ title: Three');
  await lkup.confirmApply();
  await lkup.expectNothingStaged();
  await expect(lkup.changes).not.toContainText('cut short');
  expect(server.tools.search(PEOPLE, '(|(title=One)(title=Two)(title=Three))', '1.1')).toHaveLength(3);
  relay.close();
});
