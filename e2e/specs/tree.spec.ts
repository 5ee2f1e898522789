import { COMPANY_PASSWORD } from '../../electron/sample/company.ts';
import { expect, test } from '../pages/fixtures.ts';
import { CROWD, crowd } from '../servers/crowd.ts';
import { ASA, BASE, HOSTS, ODDITIES, PEOPLE } from '../servers/names.ts';
import { startRelay } from '../servers/relay.ts';

test('browses lazily, in natural order, with icons, by pointer and keyboard', async ({ lkup, server }) => {
  await expect(lkup.tree.getByRole('treeitem')).toHaveText([
    /Root DSE/,
    BASE,
    'ou=Alumni',
    'ou=Groups',
    'ou=Hosts',
    'ou=Oddities',
    'ou=People',
  ]);
  await lkup.expand('ou=Hosts');
  await expect(lkup.tree.getByRole('treeitem', { name: 'cn=db' })).toHaveText(
    Array.from({ length: 12 }, (_, index) => `cn=db${index + 1}`),
  );
  await expect(lkup.item('cn=db1').locator('[data-kind=host]')).toBeVisible();

  server.tools.modify(`dn: cn=app,${HOSTS}\nobjectClass: device\ncn: app\n`);
  await lkup.button('Refresh the tree').click();
  await expect(lkup.item('cn=app')).toBeVisible();
  await lkup.item('cn=app').click();
  await lkup.page.keyboard.press('ArrowDown');
  await lkup.page.keyboard.press('Enter');
  await expect(lkup.title).toHaveText('db1');
  await lkup.page.keyboard.press('ArrowLeft');
  await lkup.page.keyboard.press('ArrowLeft');
  await expect(lkup.item('ou=Hosts')).toHaveAttribute('aria-expanded', 'false');

  await lkup.button('Back').click();
  await expect(lkup.title).toHaveText('app');
  await lkup.button('Forward').click();
  await expect(lkup.title).toHaveText('db1');
});

test('goes to a DN, however it is spelled', async ({ lkup }) => {
  await lkup.page.keyboard.press('ControlOrMeta+k');
  await lkup.page.keyboard.type('go to');
  await lkup.page.getByRole('menuitem', { name: 'Go to DN' }).click();
  for (const [dn, cause] of [
    [`cn=Smith, John,${ODDITIES}`, '"=" is expected after "John"'],
    [`cn=Nobody,${ODDITIES}`, `The nearest entry that exists is ${ODDITIES}`],
  ]) {
    await lkup.field('DN').fill(dn);
    await lkup.button('Go').click();
    await expect(lkup.dialog.getByRole('alert')).toContainText(cause);
    await expect(lkup.field('DN')).toHaveValue(dn);
  }
  await lkup.field('DN').fill('CN=smith\\, JOHN, OU=oddities, dc=example, dc=com');
  await lkup.submit('Go');
  await expect(lkup.title).toHaveText('Smith, John');
  await expect(lkup.tree.getByRole('treeitem', { selected: true })).toHaveText('cn=Smith, John');
});

test('the root DSE names its controls and extensions', async ({ lkup }) => {
  await lkup.tree.getByText('Root DSE').click();
  await expect(lkup.view).toContainText('Paged results (RFC 2696)1.2.840.113556.1.4.319');
  await expect(lkup.view).toContainText('Who am I (RFC 4532)');
  await lkup.button(BASE, lkup.view).click();
  await expect(lkup.attribute('o')).toContainText('Example Company');
});

test('with a hidden root DSE the user types a base, and a cut listing says so', async ({
  startServer,
  saveProfile,
  launch,
}) => {
  const server = await startServer({
    global: ['access to dn.base="" by * none', 'access to * by * read', 'sizelimit size.prtotal=7'],
  });
  await saveProfile(server.url, { bindDn: ASA });
  const lkup = await launch();
  await lkup.connect('Staging', COMPANY_PASSWORD);
  await expect(lkup.page.getByText('The server names no base')).toBeVisible();
  await lkup.button('Choose a base').click();
  await lkup.field('Base DN').fill(PEOPLE);
  await lkup.field('Base DN').press('Enter');
  await expect(lkup.button(`Base: ${PEOPLE}`)).toBeVisible();
  await lkup.search('Åsa');
  await expect(lkup.results).toContainText('Åsa Bergström');
  await lkup.open(PEOPLE);
  await lkup.expand(PEOPLE);
  await expect(lkup.tree).toContainText('Incomplete: The size limit was reached');
  await expect(lkup.tree.getByRole('treeitem', { name: 'uid=' })).toHaveCount(7);
});

test('100,000 entries: rows show before the listing ends, and it scrolls to the last', async ({
  startServer,
  connectTo,
}) => {
  const server = await startServer({ entries: crowd(100_000) });
  const relay = await startRelay(server.port);
  const lkup = await connectTo(relay.url);
  await expect(lkup.item('ou=Crowd')).toBeVisible();
  // The relay holds back the request for the second page.
  let pages = 0;
  relay.onRequest = (chunk) => !chunk.includes(CROWD) || ++pages === 1;
  await lkup.expand('ou=Crowd');
  await expect(lkup.item('uid=user1')).toBeVisible();
  await expect(lkup.item('ou=Crowd')).toContainText('1,000');
  await lkup.button('Stop', lkup.item('ou=Crowd')).click();
  await expect(lkup.tree).toContainText('Incomplete: You stopped it');

  relay.onRequest = undefined;
  await lkup.menu(lkup.item('ou=Crowd'), 'Refresh', 'right');
  await expect(lkup.item('ou=Crowd')).toContainText('100,000');
  await lkup.tree.evaluate((tree) => tree.scrollTo(0, tree.scrollHeight));
  await lkup.item('uid=user100000').click();
  await expect(lkup.title).toHaveText('Person 100000');
  expect(await lkup.tree.getByRole('treeitem').count()).toBeLessThan(60);
  relay.close();
});
