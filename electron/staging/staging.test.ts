import { afterAll, beforeAll, expect, test } from 'vitest';
import { ALUMNI, AMELIE, ANDERS, ASA, BASE, GROUPS, HOSTS, ODDITIES, PEOPLE } from '../../e2e/servers/names.ts';
import { type OpenLdap, startOpenLdap } from '../../e2e/servers/openldap.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { failureOf, forThisTest } from '../directory/directory.test-support.ts';
import { COMPANY_PASSWORD } from '../sample/company.ts';
import { add, change, connectedSession, remove } from '../session.test-support.ts';

let server: OpenLdap;
beforeAll(async () => {
  server = await startOpenLdap({ access: ['access to attrs=mail val="hidden@example.com" by * none'] });
});
afterAll(() => server.stop());

const revert = (description, text) => ({ kind: 'revert', description, value: toBytes(text) });

const staging = (url = server.url, profile = {}) => connectedSession(url, profile);

test('changing one value leaves a value that access rules hide', async () => {
  server.tools.modify(`dn: ${ASA}\nchangetype: modify\nreplace: mail\nmail: a@example.com\nmail: hidden@example.com\n`);
  const { edit, apply } = await staging(server.url, { bindDn: ASA, password: COMPANY_PASSWORD });
  await edit(ASA, change('mail', 'a@example.com', 'c@example.com'));
  expect((await apply()).failure).toBeUndefined();
  expect(server.tools.texts(ASA, 'mail')).toEqual(['hidden@example.com', 'c@example.com']);
});

test('a request names only what was touched', async () => {
  const { edit, ldif } = await staging();
  const dn = `cn=Languages,${ODDITIES}`;
  await edit(dn, change('surname;LANG-DE', 'Seltsam', 'Sonderbar'));
  await edit(`cn=vpn-users,${GROUPS}`, add('member', ANDERS));
  expect(await ldif()).toEqual([
    ...[
      `dn: ${dn}`,
      'changetype: modify',
      'delete: sn;lang-de',
      'sn;lang-de: Seltsam',
      '-',
      'add: sn;lang-de',
      'sn;lang-de: Sonderbar',
      '-',
    ],
    ...[`dn: cn=vpn-users,${GROUPS}`, 'changetype: modify', 'add: member', `member: ${ANDERS}`, '-'],
  ]);
});

test.each([
  ['a change and its reverse', [change('sn', 'Jensen', 'X'), change('sn', 'X', 'Jensen')]],
  ['an add and a remove', [add('description', 'x'), remove('description', 'x')]],
  ['two changes and one revert', [change('sn', 'Jensen', 'X'), change('sn', 'X', 'Y'), revert('sn', 'Y')]],
  ['a change to the same bytes', [change('sn', 'Jensen', 'Jensen')]],
])('%s leave nothing to send', async (_, edits) => {
  const { edit, ldif } = await staging();
  for (const each of edits) await edit(ANDERS, each);
  expect(await ldif()).toEqual([]);
});

test('a value that the server would take as the same is refused, but a change of case is not', async () => {
  const { edit, apply } = await staging();
  expect((await failureOf(edit(AMELIE, add('sn', ' DUBOIS')))).message).toBe('sn already has this value.');
  await edit(AMELIE, change('sn', 'Dubois', 'DUBOIS'));
  await apply();
  expect(server.tools.texts(AMELIE, 'sn')).toEqual(['DUBOIS']);
});

test('an attribute without an equality rule can be edited value by value', async () => {
  const { edit, apply } = await staging();
  const name = 'facsimileTelephoneNumber';
  for (const [each, expected] of [
    [add(name, '1', '2'), ['1', '2']],
    [add(name, '3'), ['1', '2', '3']],
    [change(name, '2', '4'), ['1', '4', '3']],
    [{ ...add(name, '1', '3', '4'), kind: 'remove' }, []],
  ]) {
    await edit(AMELIE, each);
    expect((await apply()).failure).toBeUndefined();
    expect(server.tools.texts(AMELIE, name)).toEqual(expected);
  }
});

test('edits and renames compose, in whatever order they are made', async () => {
  const own = await forThisTest(startOpenLdap());
  const { edit, rename, apply, remove: deleteEntry } = await staging(own.url);
  await rename(PEOPLE, 'ou=Staff', BASE);
  await edit(ASA, add('description', 'below a renamed parent'));
  await rename(ASA, 'uid=asa', PEOPLE);
  await edit(`uid=asa,ou=Staff,${BASE}`, add('uid', 'abergstrom'));
  await deleteEntry(AMELIE);
  await rename(ANDERS, 'uid=adubois', PEOPLE);
  await edit(`cn=on-call,${GROUPS}`, remove('member', ASA));
  expect((await apply()).failure).toBeUndefined();
  const asa = `uid=asa,ou=Staff,${BASE}`;
  expect([own.tools.texts(asa, 'uid'), own.tools.texts(asa, 'description')]).toEqual([
    ['asa', 'abergstrom'],
    ['below a renamed parent'],
  ]);
  expect(own.tools.texts(`uid=adubois,ou=Staff,${BASE}`, 'sn')).toEqual(['Jensen']);
  expect(own.tools.texts(`cn=on-call,${GROUPS}`, 'member').join()).not.toMatch(/uid=(asa|abergstrom),/);
});

test('reverting a rename gives later changes their old names back', async () => {
  const { rename, steps, ldif, call } = await staging();
  await rename(HOSTS, 'ou=Machines', ALUMNI);
  await rename(`cn=web1,${HOSTS}`, 'cn=www', HOSTS);
  await rename(AMELIE, 'uid=adubois', HOSTS);
  expect(await ldif()).toContain(`newsuperior: ou=Machines,${ALUMNI}`);
  await call.revertStep({ stepId: (await steps())[0].id });
  expect((await ldif()).filter((line) => /^(dn|newsuperior)/.test(line))).toEqual([
    `dn: cn=web1,${HOSTS}`,
    `dn: ${AMELIE}`,
    `newsuperior: ${HOSTS}`,
  ]);
});

test.each([
  [ASA, 'uid=AJENSEN', PEOPLE, 'already exists'],
  [ASA, 'uid=abergstrom', PEOPLE, 'unchanged'],
  [ASA, 'uid=a', `ou=Nowhere,${BASE}`, 'does not exist'],
  [PEOPLE, 'ou=People', ASA, 'below itself'],
  [ASA, 'uid=a,ou=b', PEOPLE, 'exactly one name part'],
])('refuses to rename %s to %s under %s', async (dn, newRdn, newParent, cause) => {
  const { rename, ldif } = await staging();
  expect((await failureOf(rename(dn, newRdn, newParent))).message).toContain(cause);
  expect(await ldif()).toEqual([]);
});
