import { expect, test } from '../pages/fixtures.ts';
import { CROWD, crowd } from '../servers/crowd.ts';
import { ALUMNI, ASA, BASE, HOSTS, ODDITIES, PEOPLE } from '../servers/names.ts';
import { startRelay } from '../servers/relay.ts';

const firstRow = (lkup) => lkup.results.getByRole('row').nth(1);
const count = (lkup) => lkup.view.getByRole('status').first();

async function withOptions(lkup, change) {
  await lkup.button(/^Search options/).click();
  await change();
  await lkup.page.mouse.click(700, 700);
  await expect(lkup.dialog).toBeHidden();
}

test('finds by attribute, condition and text, and each search keeps its tab', async ({ lkup, server }) => {
  await lkup.search('a(b)');
  await expect(lkup.title).toHaveText('(cn=*a\\28b\\29*)');
  await expect(firstRow(lkup)).toContainText('a(b)*');

  await lkup.choose('Attribute', 'sn');
  await lkup.choose('Condition', 'begins with');
  await lkup.search('B*r');
  await expect(count(lkup)).toHaveText(`${server.tools.search(BASE, '(sn=B*r*)', '1.1').length} entries, complete`);
  const tree = lkup.page.getByRole('tree', { name: 'Result tree' });
  await lkup.item('uid=abergstrom', tree).click();
  await expect(lkup.title).toHaveText('Åsa Bergström');

  await lkup.page.getByRole('tab', { name: '(cn=*a' }).click();
  await expect(count(lkup)).toHaveText('1 entry, complete');
  await expect(tree.getByRole('treeitem')).toHaveText([BASE, 'ou=Oddities', 'cn=a(b)*']);
  await lkup.search('nobody at all');
  await expect(lkup.view).toContainText('No entry matches');
});

test('a search that the schema cannot serve is not passed off as empty', async ({ lkup }) => {
  await lkup.choose('Attribute', 'uidNumber');
  await lkup.search('10000');
  await expect(firstRow(lkup)).toContainText('abergstrom');
  await lkup.search('(|(nosuch=1)(uidNumber=1*))');
  await expect(lkup.view).toContainText(/has no attribute nosuch.*no rule to match uidNumber by a part/);
});

test('a raw filter is completed from the schema, and its error is marked', async ({ lkup }) => {
  await lkup.searchBox.pressSequentially('(&(objectClass=ipHo');
  await lkup.page.getByRole('option', { name: /^ipHost/ }).click();
  await lkup.searchBox.pressSequentially(')(ipHostN');
  await lkup.searchBox.press('Tab');
  await lkup.searchBox.pressSequentially('=192.0.2.3(x');
  await lkup.searchBox.press('Enter');
  await expect(lkup.page.getByRole('alert')).toContainText('not valid at character 46');
  await expect(lkup.page.getByRole('alert').locator('mark')).toHaveText('(');
  await expect(lkup.searchBox).toHaveValue('(&(objectClass=ipHost)(ipHostNumber=192.0.2.3(x');
  await lkup.search('(&(objectClass=ipHost)(ipHostNumber=192.0.2.3))');
  await expect(firstRow(lkup)).toContainText('web3');
});

test('columns are chosen and sorted, and a filter narrows the rows and their export', async ({ lkup }) => {
  await lkup.searchToEnd('(objectClass=posixAccount)');
  await lkup.button('Columns').click();
  await lkup.field('Attributes, in order').fill('uidNumber, userPassword, jpegPhoto');
  await lkup.submit('Show');
  await lkup.button('uidNumber', lkup.results).click();
  await expect(firstRow(lkup).getByRole('gridcell')).toHaveText([
    'uid=abergstrom',
    '10000',
    '••••••••',
    /^JPEG image, 256 × 256/,
  ]);
  await lkup.button('uidNumber', lkup.results).click();
  await expect(firstRow(lkup)).toContainText(`${10_000 + Number.parseInt(await count(lkup).innerText(), 10) - 1}`);

  await lkup.view.getByLabel('Filter the results').fill('10002');
  await expect(lkup.view).toContainText(/1 of \d+\. Bulk edit and export take only these/);
  await expect(firstRow(lkup)).toContainText('adubois');
  await lkup.button('Export the results').click();
  const exported = `${await lkup.app.savedBy(() => lkup.submit('Export'))}`;
  expect(exported.match(/^dn: uid=\w+/gm)).toEqual(['dn: uid=adubois']);
});

test('base, scope, aliases, attributes and limits are options', async ({ lkup }) => {
  await lkup.button(`Base: ${BASE}`).click();
  await lkup.item('ou=Oddities', lkup.dialog).click();
  await withOptions(lkup, async () => {
    await lkup.choose('Scope', 'One level');
    await lkup.choose('Follow aliases', 'Always');
    await lkup.field('Attributes').fill('homeDirectory');
  });
  await lkup.search('(uid=abergstrom)');
  await expect(lkup.view).toContainText(`One level · ${ODDITIES}`);
  await expect(firstRow(lkup).getByRole('gridcell')).toHaveText(['uid=abergstrom', '/home/abergstrom']);

  await withOptions(lkup, () => lkup.field('Size limit').fill('7'));
  await lkup.search('(sn=Odd)');
  await expect(count(lkup)).toHaveText('7 entries, incomplete');
  await expect(lkup.view).toContainText('This result is incomplete. The size limit was reached');
});

test('a pasted URL searches; one for another server asks first', async ({ lkup, server, startServer }) => {
  await lkup.search(`${server.url}/${HOSTS}?ipHostNumber?one?(cn=db1%30)`);
  await expect(firstRow(lkup).getByRole('gridcell')).toHaveText(['cn=db10', '192.0.2.110']);
  await lkup.search(`ldap:///${ALUMNI}`);
  await expect(lkup.title).toHaveText('Alumni');

  const other = await startServer();
  await lkup.search(`${other.url}/${ASA}`);
  await expect(lkup.dialog).toContainText('would connect to it anonymously');
  await lkup.submit('Connect');
  await expect(lkup.title).toHaveText('Åsa Bergström');
  await expect(lkup.page.getByRole('contentinfo')).toContainText(`127.0.0.1:${other.port}Anonymous`);
});

test('results stream in, and Stop or a cut link leaves them marked', async ({ startServer, connectTo }) => {
  const relay = await startRelay((await startServer({ entries: crowd(3000) })).port);
  const lkup = await connectTo(relay.url);
  for (const [end, reason] of [
    [() => lkup.button('Stop').click(), 'You stopped it'],
    [() => relay.cut(), 'was lost'],
  ]) {
    let pages = 0;
    relay.onRequest = (chunk) => !chunk.includes(CROWD) || ++pages === 1;
    await lkup.search(`ldap:///${CROWD}??one`);
    await expect(count(lkup)).toHaveText('1,000 entries so far');
    await expect(firstRow(lkup)).toContainText('user1');
    await end();
    await expect(count(lkup)).toHaveText('1,000 entries, incomplete');
    await expect(lkup.view).toContainText(reason);
  }
  await lkup.search(`ldap:///${PEOPLE}??one?(uid=ajensen)`);
  await expect(count(lkup)).toHaveText('1 entry, complete');
  relay.close();
});
