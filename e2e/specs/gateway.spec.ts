import { test as base, expect } from '../pages/fixtures.ts';
import { section } from '../pages/profile-dialog.ts';
import { fault, startGateway, type TestGateway } from '../servers/gateway.ts';
import { readPrintedLdif } from '../servers/ldap-tools.ts';
import { ASA, HOSTS } from '../servers/names.ts';
import { ADMIN } from '../servers/slapd-config.ts';

const test = base.extend<{ gateway: TestGateway }>({
  gateway: async ({ server }, use) => {
    const gateway = await startGateway(server.url, { certificateFolder: server.folder });
    await use(gateway);
    gateway.close();
  },
});

test('a DSML gateway is added, browsed, written to and undone', async ({ server, gateway, launch }) => {
  const lkup = await launch();
  await lkup.button('Add a server').click();
  await lkup.field('Name').fill('Gate');
  await lkup.choose('Protocol', 'DSML gateway');
  await expect(lkup.field('Host')).toBeHidden();
  await lkup.field('Gateway URL').fill(`${gateway.url}x`);
  await lkup.field('Bind DN').fill(ADMIN.dn);
  await lkup.field('Password').fill(ADMIN.password);
  await section(lkup, 'Options');
  await lkup.field('Act as').fill(ADMIN.dn);
  await section(lkup, 'General');
  await lkup.button('Test', lkup.dialog).click();
  await lkup.submit('Pin for this server');
  await expect(lkup.dialog).toContainText('no DSML gateway at this path');
  await lkup.field('Gateway URL').fill(gateway.url);
  await lkup.button('Test', lkup.dialog).click();
  await expect(lkup.dialog).toContainText('The connection works.');
  await lkup.submit('Save and connect');
  await expect(lkup.serverButton('Gate')).toContainText('DSML over HTTPS');
  await lkup.button(/^Connection details/).click();
  for (const text of [gateway.url, 'Pinned for this server', `Who am Idn:${ADMIN.dn}`])
    await expect(lkup.dialog).toContainText(text);
  await lkup.submit('Close');

  await lkup.menu(lkup.item('ou=Hosts'), 'Export…', 'right');
  const ldif = await lkup.app.savedBy(() => lkup.submit('Export'));
  expect(new Set(readPrintedLdif(ldif.toString()))).toEqual(new Set(server.tools.search(HOSTS)));

  gateway.intercept = (body, response) =>
    body.includes('Berg') && response.writeHead(500).end(fault('Server', 'Out of order'));
  await lkup.search('(sn=Berg*)');
  await expect(lkup.view).toContainText('Out of order');
  gateway.intercept = undefined;
  await lkup.search('(uid=abergstrom)');
  await expect(lkup.view).toContainText('1 entry, complete');

  await lkup.sidePane('Directory');
  const hosts = server.tools.dump(HOSTS);
  await lkup.menu(lkup.item('ou=Hosts'), 'Delete', 'right');
  await lkup.submit('Stage deletion');
  await lkup.review(25);
  await expect(lkup.dialog).toContainText('a DSML gateway has no transactions');
  await lkup.confirmApply();
  await lkup.expectNothingStaged();
  expect(server.tools.read(HOSTS)).toBeUndefined();

  await lkup.open(ASA);
  await lkup.addAttribute('carLicense', 'Å <&> 1');
  await lkup.button('Change', lkup.attribute('userPassword')).click();
  await lkup.field('New password').fill('Typed-s3cret');
  await lkup.field('Repeat it').fill('Typed-s3cret');
  await expect(lkup.dialog).not.toContainText('in clear');
  await lkup.submit('Stage');
  await lkup.apply(2);
  expect([server.tools.texts(ASA, 'carLicense'), server.tools.bind(ASA, 'Typed-s3cret')]).toEqual([['Å <&> 1'], 0]);

  await lkup.changes.getByRole('tab', { name: 'History' }).click();
  await lkup.button(/Delete/, lkup.changes).click();
  await lkup.button('Undo', lkup.changes.getByRole('listitem', { name: /^Delete/ })).click();
  await lkup.confirmApply();
  await expect(lkup.view).toContainText('Undone');
  expect(server.tools.dump(HOSTS)).toEqual(hosts);

  await lkup.changes.getByRole('tab', { name: 'Log' }).click();
  const read = lkup.changes.getByRole('row').filter({ hasText: /^read/ }).first();
  // The log still grows, so its rows do not stay under a pointer.
  await read.getByTitle('Copy as a command').dispatchEvent('click');
  await expect.poll(() => lkup.app.clipboard()).toMatch(/^curl .*<authRequest.*<searchRequest/s);
});
