import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ALUMNI, AMELIE, ANDERS, ASA, BASE, GROUPS, HOSTS, ODDITIES, PEOPLE } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { ADMIN } from '../../e2e/servers/slapd-config.ts';
import { failureOf, forThisTest } from '../directory/directory.test-support.ts';
import { COMPANY_PASSWORD } from '../sample/company.ts';
import { add, connectedSession, eventually, profileFor, replace, scratchFolder } from '../session.test-support.ts';

async function start(options, profile) {
  const server = await forThisTest(startOpenLdap(options));
  return { ...(await connectedSession(server.url, profile)), server, tools: server.tools };
}
const copying = (dn, newParent, more) => ({
  sourceId: 'test',
  selection: { dns: [dn] },
  newParent,
  withSubtrees: true,
  withPasswords: false,
  ...more,
});

test('a copy has its new name, and neither server-kept attributes nor, unless asked, the password', async () => {
  const { call, apply, tools } = await start();
  expect((await failureOf(call.stageCopy(copying(ASA, PEOPLE)))).message).toContain('already exists');
  await call.stageCopy(copying(ASA, PEOPLE, { newRdn: 'uid=b' }));
  await call.stageCopy(copying(ASA, ALUMNI, { withPasswords: true }));
  expect((await apply()).state).toBe('applied');
  const { attributes } = tools.read(ASA);
  expect(tools.read(`uid=b,${PEOPLE}`, '*', 'memberOf').attributes).toEqual({
    ...attributes,
    uid: [Buffer.from('b')],
    userPassword: undefined,
  });
  expect(tools.read(`uid=abergstrom,${ALUMNI}`).attributes).toEqual(attributes);
});

test('a subtree is copied to another server, with its inner references following', async () => {
  const { api, call, tools } = await start();
  const other = await forThisTest(startOpenLdap());
  await api.saveProfile({ profile: profileFor(other.url, { id: 'other', name: 'Other' }) });
  await api.connect({ profileId: 'other', password: ADMIN.password });
  await call.stageCopy({ connectionId: 'other', ...copying(PEOPLE, ALUMNI) });
  await call.applyChanges({ connectionId: 'other', reviewId: (await call.review({ connectionId: 'other' })).reviewId });
  expect(other.tools.search(`ou=People,${ALUMNI}`, '1.1')).toHaveLength(tools.search(PEOPLE, '1.1').length);
  expect(other.tools.texts(`uid=abergstrom,ou=People,${ALUMNI}`, 'manager')).toEqual([
    `uid=ajensen,ou=People,${ALUMNI}`,
  ]);
  expect(tools.search(ALUMNI, '1.1')).toHaveLength(1);
});

test('where the server will not move a subtree, copy and delete does it', async () => {
  const database = ['database mdb', 'suffix o=other', `rootdn ${ADMIN.dn}`, `directory ${scratchFolder()}`];
  const { call, apply, steps, tools, review } = await start({ database });
  tools.modify('dn: o=other\nobjectClass: organization\no: other\ndescription: x\n');
  const hosts = tools.dump(HOSTS);
  await call.stageMove({ selection: { dns: [HOSTS] }, newParent: 'o=other', byCopy: false });
  expect((await apply()).failure.resultCode).toBe(71);
  const [{ id: stepId, canMoveByCopy }] = await steps();
  await call.moveByCopy({ stepId });
  expect([canMoveByCopy, (await review()).counts]).toMatchObject([true, { add: 25, delete: 25, rename: 0 }]);
  expect((await apply()).state).toBe('applied');
  expect([tools.read(HOSTS), tools.dump('ou=Hosts,o=other')]).toEqual([
    undefined,
    hosts.map((line) => line.replace(BASE, 'o=other')),
  ]);
});

test('a set that spans two databases is offered again, one by one', async () => {
  const database = ['database mdb', 'suffix o=other', `rootdn ${ADMIN.dn}`, `directory ${scratchFolder()}`];
  const { edit, apply, call, tools } = await start({ database });
  tools.modify('dn: o=other\nobjectClass: organization\no: other\ndescription: x\n');
  for (const dn of [ODDITIES, 'o=other']) await edit(dn, add('description', 'Both'));
  const { review } = await apply();
  expect([review.isAtomic, tools.texts(ODDITIES, 'description')]).toEqual([false, []]);
  expect((await call.applyChanges({ reviewId: review.reviewId })).summary.state).toBe('applied');
});

test('a part is never taken for the whole', async () => {
  const { call, steps } = await start(
    { global: ['sizelimit size.prtotal=7'] },
    { bindDn: ASA, password: COMPANY_PASSWORD },
  );
  const request = {
    base: HOSTS,
    scope: 'one',
    filter: '(cn=web*)',
    attributes: [],
    sizeLimit: 0,
    timeLimit: 0,
    aliases: 'never',
  };
  await call.startSearch({ viewId: 'v', request, order: { descending: false } });
  await eventually(async () => (await call.resultRows({ viewId: 'v', start: 0, count: 1 })).total).toBe(7);
  const edit = { operation: 'add', description: 'l', value: 'x', find: '' };
  expect((await failureOf(call.previewBulkEdit({ selection: { viewId: 'v' }, edit }))).message).toContain(
    'This result is incomplete',
  );
  for (const refused of [
    call.stageDelete({ selection: { dns: [HOSTS] }, count: 7 }),
    call.stageCopy(copying(HOSTS, ALUMNI)),
  ].map(failureOf)) {
    expect((await refused).message).toContain('Not all of');
  }
  expect(await steps()).toEqual([]);
});

test.each([
  [
    { operation: 'add', description: 'mail', value: '{uid}@{{new}}' },
    ['asa.bergstrom@example.com', 'abergstrom@{new}'],
    1,
  ],
  [{ operation: 'remove', description: 'title', value: 'ENGINEER' }, [], 0],
  [{ operation: 'remove', description: 'mail', value: '' }, [], 0],
  [{ operation: 'replace', description: 'description', value: '{givenName} {sn}' }, ['Åsa Bergström'], 1],
  [
    { operation: 'find-replace', description: 'mail', find: '@example.com', value: '@$&.org' },
    ['asa.bergstrom@$&.org'],
    0,
  ],
  [{ operation: 'replace', description: 'uid', value: 'x' }, ['abergstrom'], 1],
])('bulk edit %j', async (edit, expected, skipped) => {
  const { call, apply, tools } = await start();
  const selection = { dns: [ASA, `cn=R\\2BD,${ODDITIES}`] };
  expect(await call.previewBulkEdit({ selection, edit: { find: '', ...edit } })).toMatchObject({ skipped });
  await call.stageBulkEdit();
  await apply();
  expect(tools.texts(ASA, edit.description)).toEqual(expected);
});

test('a placeholder stays one value inside a DN, and an unknown one is refused', async () => {
  const { call, ldif } = await start();
  const preview = (value) =>
    call.previewBulkEdit({
      selection: { dns: [`cn=Smith\\, John,${ODDITIES}`] },
      edit: { operation: 'add', description: 'seeAlso', value, find: '' },
    });
  expect((await failureOf(preview('{nope}'))).message).toBe('{nope} is not an attribute.');
  await preview(`cn={cn},${GROUPS}`);
  await call.stageBulkEdit();
  expect(await ldif()).toContain(`seeAlso: cn=Smith\\, John,${GROUPS}`);
});

test('a new entry can be edited and given a child; taking it out takes those too, and Ctrl+Z brings them back', async () => {
  const { call, edit, rename, steps, apply, tools } = await start();
  const unit = await call.stageNewEntry({
    rdn: 'ou=New',
    parent: BASE,
    attributes: [add('objectClass', 'organizationalUnit'), add('ou', 'New')],
  });
  await edit(unit, add('l', 'Lund'));
  await call.stageNewEntry({ rdn: 'cn=a', parent: unit, attributes: [add('objectClass', 'device'), add('cn', 'a')] });
  await rename(AMELIE, 'uid=adubois', unit);
  await call.revertStep({ stepId: (await steps())[0].id });
  expect(await steps()).toEqual([]);
  for (const direction of ['back', 'back', 'forward']) expect(await call.travelInStaging({ direction })).toBe(true);
  await apply();
  expect([tools.texts(unit, 'l'), tools.search(unit, '1.1').length]).toEqual([['Lund'], 3]);
  expect(await call.travelInStaging({ direction: 'back' })).toBe(false);
});

test('staged changes outlast a restart, new passwords excepted', async () => {
  const { edit, rename, home, server, app, ldif } = await start();
  await edit(ASA, add('jpegPhoto', Uint8Array.of(0xff, 0xd8, 0)), replace('userPassword', 'hunter2'));
  await edit(AMELIE, replace('userPassword', 'hunter2'));
  await rename(ANDERS, 'uid=anders', ALUMNI);
  const before = (await ldif()).filter((line) => !line.startsWith('#'));
  await app.close();
  const again = await connectedSession(server.url, { home });
  expect(await again.ldif()).toEqual(before);
  expect((await again.review()).notices).toEqual([
    expect.stringContaining(`Enter them again: userPassword of ${ASA}; userPassword of ${AMELIE}`),
  ]);
  await again.apply();
  expect(readdirSync(path.join(home, 'staged/test'))).toEqual([]);
});

test("opens staged changes of format 1, and leaves another copy's and a newer one alone", async () => {
  const home = scratchFolder();
  const folder = path.join(home, 'staged/test');
  const change = {
    kind: 'modify',
    dn: ASA,
    modifications: [{ operation: 'add', description: 'l', values: ['THVuZA=='] }],
  };
  const stored = (id, owner) =>
    JSON.stringify({
      formatVersion: 1,
      owner,
      url: 'ldap://old:389',
      steps: [{ id, change, seen: [{ description: 'l', values: [] }] }],
    });
  const files = {
    'left.json': stored('a', { host: 'elsewhere', pid: 1, since: 0 }),
    'busy.json': stored('b', { host: 'elsewhere', pid: 1, since: Date.now() }),
    'newer.json': '{"formatVersion":2}',
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
  const { call } = await start({}, { home });
  expect(await call.stagedSteps({ start: 0, count: 9 })).toMatchObject({
    rows: [{ id: 'a', lines: [{ text: 'l: Lund' }] }],
    notices: [expect.stringContaining('ldap://old:389'), expect.stringContaining('newer lkup')],
  });
  for (const name of ['busy.json', 'newer.json'])
    expect(readFileSync(path.join(folder, name), 'utf8')).toBe(files[name]);
});
