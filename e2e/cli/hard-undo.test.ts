import { expect, test } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { COMPANY_PASSWORD } from '../../electron/sample/company.ts';
import { scratchFolder, storedText } from '../../electron/session.test-support.ts';
import { ALUMNI, ANDERS, ASA, BASE, GROUPS } from '../servers/names.ts';
import { startOpenLdap } from '../servers/openldap.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { AS_ADMIN, lkup } from './lkup.test-support.ts';

const [KIM, TEAM] = [`cn=Kim,${ALUMNI}`, `cn=team,${GROUPS}`];
const kim = (more = '') => `dn: ${KIM}\nobjectClass: person\nsn: Lee\ncn: Kim\n${more}`;
const team = (...members) =>
  `dn: ${TEAM}\nobjectClass: groupOfNames\ncn: team\n${members.map((dn) => `member: ${dn}\n`).join('')}`;
const removal = (dn) => `dn: ${dn}\nchangetype: delete\n`;
const modify = (dn, operation, name, ...values) =>
  `dn: ${dn}\nchangetype: modify\n${operation}: ${name}\n${values.map((value) => `${name}: ${value}\n`).join('')}`;

async function start(setUp = [], options = {}, identity = AS_ADMIN) {
  const { url, tools } = await forThisTest(startOpenLdap(options));
  tools.modify(setUp.join('\n'));
  const [home, original] = [scratchFolder(), tools.dump(BASE)];
  const apply = (records, ...flags) => lkup(['apply', url, '-', ...identity, ...flags], home, records.join('\n'));
  const undo = (...args) => lkup(['undo', url, ...identity, ...args], home);
  const succeeds = async (running) => {
    const result = await running;
    expect(result.status, result.stderr).toBe(0);
    return result;
  };
  const expectOriginal = () => expect(tools.dump(BASE)).toEqual(original);
  const thereAndBack = async (records) => {
    const applied = await succeeds(apply(records));
    await succeeds(undo());
    expectOriginal();
    return applied;
  };
  return { tools, home, apply, undo, succeeds, expectOriginal, thereAndBack };
}

test('many records on one large group store the group once', async () => {
  const names = (prefix, length) => Array.from({ length }, (_, index) => `uid=${prefix}${index},${ALUMNI}`);
  const { thereAndBack, home } = await start([
    team(...names('old', 3000))
      .replace('Names', 'UniqueNames')
      .replaceAll('member:', 'uniqueMember:'),
  ]);
  await thereAndBack(names('new', 300).map((dn) => modify(TEAM, 'add', 'uniqueMember', dn)));
  expect(storedText(home).length).toBeLessThan(2_000_000);
});

test.each([
  ['replace', [KIM, ASA]],
  ['add', [KIM]],
])('an entry that is deleted, made again and put back in its group by %s is undone', async (operation, members) => {
  const { thereAndBack } = await start([kim(), team(KIM, ASA)]);
  await thereAndBack([removal(KIM), kim('description: new\n'), modify(TEAM, operation, 'member', ...members)]);
});

test('undo after a failed apply leaves the clean-up and earlier sets alone', async () => {
  const { apply, undo, expectOriginal } = await start([kim(), team(KIM, ASA)]);
  const failed = await apply([
    removal(KIM),
    modify(ASA, 'add', 'description', 'a'),
    modify(ASA, 'add', 'uidNumber', '1'),
  ]);
  expect([failed.status, failed.stderr.includes('lkup undo')]).toEqual([3, false]);
  expect(await undo()).toMatchObject({ status: 2, stderr: expect.stringContaining('nothing to undo') });
  expectOriginal();
});

test('a deleted dynamic group comes back without its computed members', async () => {
  const database = ['overlay dynlist', 'dynlist-attrset groupOfURLs memberURL member'];
  const group = `dn: ${TEAM}\nobjectClass: groupOfURLs\ncn: team\nmemberURL: ldap:///${BASE}??sub?(uid=ajensen)\n`;
  const { thereAndBack, tools } = await start([group], { database });
  await thereAndBack([removal(TEAM)]);
  expect(tools.texts(TEAM, 'member')).toEqual([ANDERS]);
});

test('cn=config is written although it refuses the assertion control, and its credentials are not stored', async () => {
  const database = ['database config', `access to * by dn.exact="${ADMIN.dn}" manage`];
  const { apply, undo, succeeds, tools, home } = await start([], { database });
  await succeeds(apply([modify('cn=config', 'replace', 'olcIdleTimeout', '77')]));
  expect(tools.texts('cn=config', 'olcIdleTimeout')).toEqual(['77']);
  await succeeds(undo());
  expect(tools.texts('cn=config', 'olcIdleTimeout')).toEqual(['0']);
  expect((await apply([modify('cn=config', 'add', 'olcSyncrepl', 'rid=1 credentials=ReplSecret99')])).status).toBe(3);
  expect(storedText(home)).not.toContain('ReplSecret99');
});

test('--continue applies a record that follows a refused one on the same entry', async () => {
  const { apply, tools } = await start([kim(), team(ASA)]);
  await apply([modify(TEAM, 'add', 'member', ASA, ANDERS), modify(TEAM, 'add', 'member', KIM)], '-c');
  expect(tools.texts(TEAM, 'member')).toEqual([ASA, KIM]);
});

test("the server's spelling of a class is no conflict, and a second undo says why it is refused", async () => {
  const { thereAndBack, undo } = await start();
  const { stdout } = await thereAndBack([modify(ASA, 'add', 'objectClass', 'SHADOWACCOUNT')]);
  expect(await undo(stdout.trim())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already been undone'),
  });
});

test('a value that may be written but not read is undone', async () => {
  const access = ['access to attrs=description by self =w by * none'];
  const { thereAndBack } = await start([], { access }, ['-D', ASA, '-w', COMPANY_PASSWORD]);
  await thereAndBack([modify(ASA, 'add', 'description', 'unseen')]);
});

test('undo does not delete a new account whose password someone has changed', async () => {
  const { apply, undo, succeeds, tools } = await start();
  await succeeds(apply([kim('userPassword: first\n')]));
  tools.modify(modify(KIM, 'replace', 'userPassword', 'second'));
  expect(await undo()).toMatchObject({ status: 3, stderr: expect.stringContaining('changed userPassword') });
  expect(tools.texts(KIM, 'sn')).toEqual(['Lee']);
});

test('it is said beforehand that undo will not lock an account again', async () => {
  const { apply } = await start([modify(ASA, 'add', 'pwdAccountLockedTime', '000001010000Z')], {
    database: ['overlay ppolicy'],
  });
  const dryRun = async (dn) => (await apply([modify(dn, 'replace', 'userPassword', 'new')], '-n')).stderr;
  expect(await dryRun(ASA)).toContain('ends a lockout');
  expect(await dryRun(ANDERS)).not.toContain('ends a lockout');
});
