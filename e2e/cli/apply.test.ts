import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { ProfileStore } from '../../electron/profiles/profile-store.ts';
import { SavedWork } from '../../electron/saved/saved-work.ts';
import { profileFor, scratchFolder } from '../../electron/session.test-support.ts';
import { ANDERS, ASA, BASE, HOSTS } from '../servers/names.ts';
import { startOpenLdap } from '../servers/openldap.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { AS_ADMIN, lkup } from './lkup.test-support.ts';

const setOn = (dn, name, value) => `dn: ${dn}\nchangetype: modify\nreplace: ${name}\n${name}: ${value}\n`;

async function start() {
  const { url, tools } = await forThisTest(startOpenLdap());
  const home = scratchFolder();
  const original = tools.dump(BASE);
  return {
    url,
    tools,
    home,
    apply: (records, ...flags) => lkup(['apply', url, '-', ...AS_ADMIN, ...flags], home, records.join('\n')),
    undo: (...args) => lkup(['undo', url, ...AS_ADMIN, ...args], home),
    expectOriginal: () => expect(tools.dump(BASE)).toEqual(original),
  };
}

test('applies change records, lists them, and undoes and redoes them', async () => {
  const { apply, undo, tools, home, url, expectOriginal } = await start();
  const { status, stdout } = await apply([
    `${setOn(ASA, 'title', 'New')}-\nincrement: uidNumber\nuidNumber: 2\n`,
    `dn: cn=web1,${HOSTS}\nchangetype: modrdn\nnewrdn: cn=www\ndeleteoldrdn: 0\n`,
  ]);
  expect([status, tools.texts(ASA, 'uidNumber'), tools.texts(`cn=www,${HOSTS}`, 'cn')]).toEqual([
    0,
    ['10002'],
    ['web1', 'www'],
  ]);
  const id = stdout.trim();
  expect((await lkup(['history'], home)).stdout.split('\t')).toEqual([
    id,
    expect.stringMatching(/^\d{4}-.*Z$/),
    url,
    ADMIN.dn,
    'applied',
    '2/2',
    'Edit uid=abergstrom and 1 more\n',
  ]);

  expect(await undo('--dry-run')).toMatchObject({ status: 0, stdout: expect.stringContaining('newrdn: cn=web1') });
  expect((await undo()).status).toBe(0);
  expectOriginal();
  const [undoing, undone] = JSON.parse((await lkup(['history', '--format', 'json'], home)).stdout);
  expect([undoing.undoOf, undone.undoneBy]).toEqual([id, undoing.id]);
  expect((await undo()).status).toBe(0);
  expect(tools.texts(ASA, 'title')).toEqual(['New']);
});

test('adds entries parents first, without what the server keeps; a tree delete can be undone', async () => {
  const { apply, undo, tools } = await start();
  const result = await apply([
    `dn: cn=a,ou=New,${BASE}\nobjectClass: device\ncn: a\nentryUUID: 1\n`,
    `dn: ou=New,${BASE}\nobjectClass: organizationalUnit\nou: New\n`,
  ]);
  expect(result).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('the server keeps them itself: entryUUID'),
  });
  await apply([`dn: ou=New,${BASE}\ncontrol: 1.2.840.113556.1.4.805 true\nchangetype: delete\n`]);
  expect(tools.read(`ou=New,${BASE}`)).toBeUndefined();
  await undo();
  expect(tools.texts(`cn=a,ou=New,${BASE}`, 'cn')).toEqual(['a']);
});

test.each([
  [2, 'Line 7: the change type is not', `dn: ${ANDERS}\nchangetype: alter\n`],
  [2, 'Line 9: the value is in another file', setOn(ANDERS, 'l', '').replace('l: \n', 'l:< file:///nowhere\n')],
  [3, `Line 6, ${ANDERS}: An entry with this name already exists`, `dn: ${ANDERS}\nobjectClass: device\ncn: a\n`],
  [3, 'The entry does not exist', setOn(`cn=no,${BASE}`, 'l', 'x')],
  [3, 'invalid per syntax', setOn(ANDERS, 'uidNumber', 'x')],
])('exits %i with "%s", and writes nothing', async (status, cause, record) => {
  const { apply, expectOriginal } = await start();
  expect(await apply([setOn(ASA, 'title', 'New'), record])).toEqual({
    status,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
  expectOriginal();
});

test('a dry run says how it checked; --continue goes past failures, and undo takes back the rest', async () => {
  const { apply, undo, tools, expectOriginal } = await start();
  const records = [
    `dn: ${ANDERS}\nobjectClass: device\ncn: a\n`,
    setOn(ASA, 'uidNumber', 'x'),
    setOn(ANDERS, 'title', 'New'),
  ];
  expect(await apply(records.slice(1), '--dry-run')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('2 tried by the server with the no-op control, 0 checked locally, 1 would fail'),
  });
  expectOriginal();
  expect([(await apply(records, '-c')).status, tools.texts(ANDERS, 'title')]).toEqual([3, ['New']]);
  expect((await undo()).status).toBe(0);
  expectOriginal();
});

test('a set that OpenLDAP cannot take as a transaction is rolled back when it fails', async () => {
  const { apply, expectOriginal } = await start();
  const move = `dn: cn=web1,${HOSTS}\nchangetype: modrdn\nnewrdn: cn=web1\ndeleteoldrdn: 0\nnewsuperior: ${BASE}\n`;
  const result = await apply([move, setOn(`cn=web1,${BASE}`, 'mail', 'not@allowed')]);
  expect(result).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/One by one after a dry run.*Those were rolled back/s),
  });
  expectOriginal();
});

test('undo writes nothing on a conflict', async () => {
  const { apply, undo, tools } = await start();
  expect((await undo()).status).toBe(2);
  await apply([setOn(ASA, 'title', 'Mine'), setOn(ANDERS, 'title', 'Mine')]);
  tools.modify(setOn(ASA, 'title', 'Theirs'));
  expect(await undo()).toMatchObject({ status: 3, stderr: expect.stringContaining('Someone else changed title') });
  expect([tools.texts(ASA, 'title'), tools.texts(ANDERS, 'title')]).toEqual([['Theirs'], ['Mine']]);
});

test("a saved server's bookmarks follow the renames that were applied, and their undo", async () => {
  const { url, home } = await start();
  const profile = profileFor(url);
  await new ProfileStore(home).save(profile);
  const withItems = (use) => new SavedWork(home, () => undefined).withItems(profile.id, use);
  const bookmarked = async () => (await withItems((items) => items.list())).items.map(({ dn }) => dn);
  for (const [id, dn] of Object.entries({ a: `cn=web1,${HOSTS}`, b: ASA }))
    await withItems((items) => items.put({ id, kind: 'bookmark', title: id, time: 0, dn, entryKind: 'other' }));
  const rename = (dn, rdn) => `dn: ${dn}\nchangetype: modrdn\nnewrdn: ${rdn}\ndeleteoldrdn: 1\n`;
  const records = [rename(`cn=web1,${HOSTS}`, 'cn=www'), rename(ASA, 'dc=not-allowed')].join('\n');

  expect((await lkup(['apply', 'Test', '-', '-c', '-w', ADMIN.password], home, records)).status).toBe(3);
  expect(await bookmarked()).toEqual([`cn=www,${HOSTS}`, ASA]);
  expect((await lkup(['undo', url, ...AS_ADMIN], home)).status).toBe(0);
  expect(await bookmarked()).toEqual([`cn=web1,${HOSTS}`, ASA]);

  // Servers that cannot be listed do not fail a rename that was applied.
  rmSync(path.join(home, 'profiles'), { recursive: true });
  writeFileSync(path.join(home, 'profiles'), '');
  expect(await lkup(['apply', url, '-', ...AS_ADMIN], home, rename(`cn=web1,${HOSTS}`, 'cn=www'))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Bookmarks still have the old names.'),
  });
});

test('a read-only profile refuses, and a file URL is read only when allowed', async () => {
  const { apply, url, home, tools, expectOriginal } = await start();
  await new ProfileStore(home).save(profileFor(url, { isReadOnly: true }));
  const refused = await lkup(['apply', 'Test', '-', '-w', ADMIN.password], home, setOn(ASA, 'l', 'x'));
  expect(refused).toMatchObject({ status: 3, stderr: expect.stringContaining('read-only') });
  expectOriginal();
  writeFileSync(path.join(home, 'value'), 'From a file');
  await apply(
    [`dn: ${ASA}\nchangetype: modify\nadd: l\nl:< ${pathToFileURL(path.join(home, 'value'))}\n`],
    '--allow-file-urls',
  );
  expect(tools.texts(ASA, 'l')).toEqual(['From a file']);
});
