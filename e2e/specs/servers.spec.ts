import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../pages/fixtures.ts';
import { section } from '../pages/profile-dialog.ts';
import { ASA, HOSTS, PEOPLE, UNKNOWN_HOST } from '../servers/names.ts';
import { reservePort } from '../servers/ports.ts';
import { ADMIN } from '../servers/slapd-config.ts';

test('adds a server; each mistake is explained, and nothing typed is lost', async ({ launch, server, home }) => {
  const lkup = await launch();
  const expectTest = async (cause) => {
    await lkup.button('Test').click();
    await expect(lkup.dialog).toContainText(cause);
  };
  await lkup.button('Add a server').click();
  await lkup.field('Name').fill('Company');
  await lkup.field('Bind DN').fill(ADMIN.dn);
  await lkup.field('Password').fill('wrong');
  await expectTest('The host is missing');
  await lkup.field('Host').fill(UNKNOWN_HOST);
  await expectTest(/was not found.*Check its spelling/);
  await lkup.field('Host').fill(`127.0.0.1:${await reservePort()}`);
  await expectTest(/Nothing is listening.*Check the port/);
  await lkup.field('Port').fill(`${server.port}`);
  await expectTest('is not trusted');
  await lkup.submit('Cancel');
  await section(lkup, 'Certificates');
  await lkup.giveFile(lkup.button('Choose a CA file…'), 'notes.txt', Buffer.from('no certificate'));
  await expect(lkup.dialog).toContainText('notes.txt does not hold a certificate');
  await lkup.giveFile(lkup.button('Choose a CA file…'), 'ca.pem', readFileSync(server.caFile));
  await expect(lkup.dialog).toContainText('ca.pem');
  await expectTest('The bind DN or password is wrong');
  await section(lkup, 'General');
  await lkup.field('Password').fill(ADMIN.password);
  await lkup.field('Base DN').fill('People');
  await expectTest('The DN is not valid at character 7');
  await lkup.field('Base DN').fill(HOSTS);
  await expectTest('The connection works');
  await lkup.submit('Save and connect');

  await expect(lkup.serverButton('Company')).toContainText('StartTLS');
  await expect(lkup.button(`Base: ${HOSTS}`)).toBeVisible();
  await expect(lkup.item('cn=db1')).toBeVisible();
  const [file] = readdirSync(path.join(home, 'profiles'));
  expect(readFileSync(path.join(home, 'profiles', file), 'utf8')).not.toContain(ADMIN.password);
});

test('duplicates, edits and removes servers, and they outlast a restart', async ({ launch, saveProfile, server }) => {
  await saveProfile(server.url);
  const first = await launch();
  await first.button('Duplicate Staging').click();
  await first.submit('Save');
  await first.button('Edit Staging copy').click();
  await first.field('Name').fill('staging');
  await first.button('Save').click();
  await expect(first.dialog.getByRole('alert')).toContainText('Another server is called');
  await first.field('Name').fill('Secure');
  await first.field('Host').fill(server.ldapsUrl);
  await first.field('Host').press('Tab');
  await section(first, 'Certificates');
  await first.giveFile(first.button('Choose a CA file…'), 'ca.pem', readFileSync(server.caFile));
  await expect(first.dialog).toContainText('ca.pem');
  await section(first, 'Options');
  await first.choose('LDAP version', '2');
  await first.submit('Save');
  await first.button('Remove Staging').click();
  await first.submit('Remove');
  await expect(first.page.getByRole('listitem')).toHaveCount(1);
  await first.app.stop();

  const lkup = await launch();
  await expect(lkup.page.getByRole('listitem')).toHaveText(/Secure.*LDAPS/);
  await lkup.button('Connect').click();
  await lkup.field('Password').fill('wrong');
  await lkup.button('Sign in').click();
  await expect(lkup.dialog.getByRole('alert')).toContainText('password is wrong');
  await lkup.field('Password').fill(ADMIN.password);
  await lkup.submit('Sign in');
  await expect(lkup.item('ou=People')).toBeVisible();
});

test('warns before a password crosses a network in clear', async ({ launch, saveProfile }) => {
  await saveProfile(`ldap://${UNKNOWN_HOST}`);
  const lkup = await launch();
  await lkup.button('Connect').click();
  await expect(lkup.dialog).toContainText('Anyone on the network path can read the password');
  await lkup.button('Send in clear').click();
  await expect(lkup.field('Password')).toBeVisible();
});

test('each open server keeps its own tabs and changes', async ({ launch, saveProfile, server, startServer }) => {
  await saveProfile(server.url);
  await saveProfile((await startServer()).url, { name: 'Public', bindDn: '' });
  const lkup = await launch();
  await lkup.connect();
  await lkup.open(ASA);
  await lkup.stageValue('title', 'Engineer', 'Chief');
  await lkup.menu(lkup.serverButton('Staging'), 'Public');
  await expect(lkup.page.getByRole('contentinfo')).toContainText('Anonymous');
  await lkup.expectNothingStaged();
  await lkup.open(ASA);
  await expect(lkup.attribute('title')).not.toContainText('Chief');
  await expect(lkup.attribute('userPassword')).toHaveCount(0);
  await lkup.menu(lkup.serverButton('Public'), 'Disconnect');
  await expect(lkup.attribute('title')).toContainText('Chief');
  await lkup.apply();
  expect(server.tools.texts(ASA, 'title')).toEqual(['Chief']);
});

test('a dropped connection is shown, and the edits wait for its return', async ({ lkup, server }) => {
  await lkup.open(ASA);
  await lkup.stageValue('title', 'Engineer', 'Chief');
  await expect(lkup.changes).toContainText('+ title: Chief');
  await server.halt();
  await expect(lkup.page.getByRole('contentinfo')).toContainText('Disconnected');
  await lkup.search('Åsa');
  await expect(lkup.view.getByRole('alert')).toContainText('Nothing is listening');
  await server.resume();
  await lkup.apply();
  await expect(lkup.page.getByRole('contentinfo')).not.toContainText('Disconnected');
  expect(server.tools.texts(ASA, 'title')).toEqual(['Chief']);
});

test('the command line opens a server and a search', async ({ launch, server, host }) => {
  test.skip(host === 'electron', 'The test starts the shell itself, not through the command line.');
  const lkup = await launch(`${server.url}/${PEOPLE}?sn?one?(uid=ajensen)`, '-D', ADMIN.dn, '-w', ADMIN.password);
  await expect(lkup.results.getByRole('row')).toHaveText(['Namesn', 'uid=ajensenJensen']);
});
