import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { EVERY_SERVER, OPENLDAP } from '../../e2e/servers/every-server.ts';
import { TEAM_PASSWORD, teamLdif } from '../../e2e/servers/team.ts';
import { describeOn } from '../servers.test-support.ts';
import { add, change, connectedSession, scratchFolder, storedText } from '../session.test-support.ts';
import { previewTyped, stageTyped, typeNamed } from './entry-types.test-support.ts';

const PASSWORD = 'First-passw0rd';
const lower = (texts) => texts.map((text) => text.toLowerCase());

async function conflictsOf({ review, call }) {
  const { rows } = await call.reviewRows({ reviewId: (await review()).reviewId, start: 0, count: 100 });
  return rows.flatMap(({ conflicts }) => conflicts.map(({ message }) => message));
}

for (const choice of EVERY_SERVER) {
  describeOn(choice, (on) => {
    const { team, kind } = on;
    const [person, group, login] =
      kind === 'samba' ? ['AD user', 'AD group', 'sAMAccountName'] : ['Person', 'Group', 'uid'];

    test('offers the types that fit, where such entries live', async () => {
      const { types } = await (await on.session()).call.entryTypes();
      const posix = kind === 'samba' ? [] : ['POSIX account', 'POSIX group'];
      expect(types.map(({ name }) => name).sort()).toEqual([person, group, ...posix, 'Organizational unit'].sort());
      expect(types.find(({ name }) => name === person)).toMatchObject({ base: team.people, namingAttribute: 'cn' });
      expect(types.find(({ name }) => name === group).base).toBe(team.groups);
    });

    test('onboards a person with a password, a manager and two groups, one of them staged', async () => {
      const session = await on.session();
      const oncall = await stageTyped(session, group, { cn: 'on-call' }, { Members: [team.asa] });
      const found = await session.call.findRelated({
        lookupId: 'r',
        type: await typeNamed(session, group),
        text: 'ON',
      });
      expect(found.map(({ dn }) => dn)).toEqual([oncall]);
      const typed = { givenName: 'Noor', sn: 'Haddad, Jr', [login]: 'nhaddad' };
      const dn = await stageTyped(
        session,
        person,
        typed,
        { Groups: [team.engineering, oncall], Manager: [team.anders] },
        PASSWORD,
      );
      expect(dn).toBe(`cn=Noor Haddad\\, Jr,${team.people}`);
      await session.apply();
      expect(await session.steps()).toEqual([]);
      expect(on.tools.bind(dn, PASSWORD)).toBe(0);
      expect(lower(on.tools.texts(dn, 'manager'))).toEqual(lower([team.anders]));
      for (const each of [team.engineering, oncall])
        expect(on.tools.texts(each, 'member').join()).toMatch(/Noor Haddad/i);
      expect(storedText(session.home)).not.toContain(PASSWORD);
    });

    test('refuses a value that is taken, and one that is taken before Apply, even after a restart', async () => {
      const first = await on.session();
      const stageAs = (sn, name) => stageTyped(first, person, { sn, [login]: name }, { Groups: [team.engineering] });
      await expect(stageAs('Twin', 'AJensen')).rejects.toThrow(`is taken by ${team.anders}`);
      const dn = await stageAs('Racer', 'racer');
      await expect(stageAs('Twin', 'racer')).rejects.toThrow(`is taken by ${dn}`);
      await first.app.close();

      const session = await on.session({ home: first.home });
      const { reviewId, conflicts } = await session.review();
      expect(conflicts).toBe(0);
      const rival = team.dn('cn=Rival', team.alumni);
      on.tools.modify(team.personLdif(rival, 'racer'));
      expect(await session.call.applyChanges({ reviewId })).toMatchObject({ kind: 'review-again' });
      expect(on.tools.read(dn)).toBeUndefined();
      expect(on.tools.texts(team.engineering, 'member').join()).not.toMatch(/racer/i);
      expect((await conflictsOf(session))[0]).toContain(`${login} “racer” is taken by ${rival}`);

      await session.edit(dn, change(login, 'racer', 'adubois'));
      expect((await conflictsOf(session)).join()).toContain(`“adubois” is taken by ${team.amelie}`);
      await session.call.resolveConflict({ reviewId: (await session.review()).reviewId, choice: 'theirs' });
      expect(await session.steps()).toEqual([]);
    });

    test('an import says when its accounts will be disabled', async () => {
      const session = await on.session();
      const { notices } = await previewTyped(session, person, `sn,${login}\nLind,klind\n`);
      await session.call.stageImport();
      await session.apply();
      const [flags] = on.tools.texts(`cn=Lind,${team.people}`, 'userAccountControl');
      expect(Number(flags ?? 0) & 2).toBe(kind === 'samba' ? 2 : 0);
      expect(notices).toEqual(flags ? [expect.stringContaining('1 account will be added disabled')] : []);
    });

    if (kind === 'samba') return;
    test('gives POSIX entries distinct numbers, and relates them by uid', async () => {
      const session = await on.session();
      const anyMember = { Members: [team.asa] };
      const staff = await stageTyped(session, 'POSIX group', { cn: 'staff' }, anyMember);
      const account = (uid) =>
        stageTyped(session, 'POSIX account', { sn: uid, uid, gidNumber: '10000' }, { 'POSIX groups': [staff] });
      const dns = [await account('one'), await account('two')];
      await session.apply();
      expect(dns.flatMap((dn) => on.tools.texts(dn, 'uidNumber'))).toEqual(['10000', '10001']);
      expect(on.tools.texts(dns[1], 'homeDirectory')).toEqual(['/home/two']);
      expect(on.tools.texts(staff, 'gidNumber')).toEqual(['10000']);
      expect(on.tools.texts(staff, 'memberUid')).toEqual(['one', 'two']);
    });
  });
}

test('adds an account to an LDIF file', async () => {
  const { team } = OPENLDAP;
  const file = path.join(scratchFolder(), 'team.ldif');
  writeFileSync(file, teamLdif('openldap'));
  const session = await connectedSession(pathToFileURL(file).href);
  const stageAs = (uid) =>
    stageTyped(
      session,
      'POSIX account',
      { sn: 'Noor', uid, gidNumber: '500' },
      { Groups: [team.engineering] },
      PASSWORD,
    );
  await expect(stageAs('AJensen')).rejects.toThrow('is taken');
  const dn = await stageAs('noor');
  await session.apply();
  expect(readFileSync(file, 'utf8').split('\n')).toEqual(
    expect.arrayContaining([`dn: ${dn}`, `member: ${dn}`, 'uidNumber: 10000']),
  );
});

describeOn(
  OPENLDAP,
  (on) => {
    const { team } = on;

    test('a value that a staged change frees can be taken, and an edit ends a conflict', async () => {
      const session = await on.session();
      await session.edit(team.amelie, change('uid', 'adubois', 'amelie'));
      await expect(stageTyped(session, 'Person', { sn: 'X', uid: 'amelie' })).rejects.toThrow('is taken');
      const dn = await stageTyped(session, 'Person', { sn: 'Dubois', uid: 'adubois' });
      expect(await conflictsOf(session)).toEqual([]);
      await session.call.revertStep({ stepId: (await session.steps())[0].id });
      expect(await conflictsOf(session)).toHaveLength(1);
      await session.edit(dn, change('uid', 'adubois', 'bdubois'));
      expect(await conflictsOf(session)).toEqual([]);
    });

    test('stages all of a form or nothing, and reverting the entry takes its memberships along', async () => {
      const session = await on.session();
      await expect(stageTyped(session, 'Group', { cn: 'empty' })).rejects.toThrow('Members needs at least one entry.');
      await expect(stageTyped(session, 'Person', { sn: 'A', uid: 'a' }, { Groups: [team.asa] })).rejects.toThrow(
        'Not a group',
      );
      expect(await session.steps()).toEqual([]);
      const dn = await stageTyped(session, 'Person', { sn: 'A', uid: 'a' }, { Groups: [team.engineering] }, PASSWORD);
      await stageTyped(session, 'Group', { cn: 'pair' }, { Members: [dn, team.asa] });
      await session.call.revertStep({ stepId: (await session.steps())[0].id });
      expect((await session.ldif()).filter((line) => /^(dn|member):/.test(line))).toEqual([
        `dn: cn=pair,${team.groups}`,
        `member: ${team.asa}`,
      ]);
    });

    test('memberships follow a staged entry to its new name and uid, and never pass to a rival', async () => {
      const session = await on.session();
      const staff = `cn=unix,${team.groups}`;
      on.tools.modify(`dn: ${staff}\nobjectClass: posixGroup\ncn: unix\ngidNumber: 500\n`);
      const stageAs = (uid) =>
        stageTyped(
          session,
          'POSIX account',
          { sn: uid, uid, gidNumber: '500' },
          { Groups: [team.engineering], 'POSIX groups': [staff] },
          PASSWORD,
        );
      const [kept, dropped] = [await stageAs('kim'), await stageAs('lee')];
      for (const [dn, uid] of [
        [kept, 'kim'],
        [dropped, 'lee'],
      ])
        on.tools.modify(`dn: ${dn}\nobjectClass: account\nuid: ${uid}\n`);
      await session.rename(kept, 'uid=kim2', team.people);
      await session.call.resolveConflict({ reviewId: (await session.review()).reviewId, choice: 'theirs' });
      await session.apply();
      const dn = `uid=kim2,${team.people}`;
      expect(on.tools.bind(dn, PASSWORD)).toBe(0);
      expect(on.tools.texts(team.engineering, 'member')).toEqual([team.asa, team.anders, dn]);
      expect(on.tools.texts(staff, 'memberUid')).toEqual(['kim2']);

      const named = await stageTyped(session, 'Person', { sn: 'Max', uid: 'max' });
      await session.edit(staff, add('memberUid', 'max'));
      await session.edit(named, change('uid', 'max', 'max2'));
      expect(await session.ldif()).toContain('memberUid: max2');
      on.tools.modify([kept, dropped, dn].map((each) => `dn: ${each}\nchangetype: delete\n`).join('\n'));
    });

    test('an import names each row at fault', async () => {
      const csv = 'Last name,Login,Email\nOne,ajensen,\n,two,\nThree,three,nowhere\nFour,THREE,\n';
      const error = await previewTyped(await on.session(), 'Person', csv).catch((thrown) => thrown);
      expect(error.message.split('\n')).toEqual([
        `Line 2: Login “ajensen” is taken by ${team.anders}.`,
        'Line 3: Last name is required.',
        'Line 3: Full name is required.',
        'Line 4: Email “nowhere” does not match the pattern [^@\\s]+@[^@\\s]+.',
        'Line 5: Login “THREE” is taken by line 4.',
      ]);
    });

    test('an import fills defaults with few searches, and a second one leaves the numbers alone', async () => {
      const session = await on.session();
      const rows = Array.from({ length: 300 }, (_, index) => `Row,${index},u${index},500,${index === 5 ? 20_000 : ''}`);
      const csv = `First name,sn,Login,Group number,uidNumber\n${rows.join('\n')}\n`;
      const { directory } = session.app.connection('test');
      const search = vi.spyOn(directory, 'search');
      expect((await previewTyped(session, 'POSIX account', csv)).counts.add).toBe(300);
      expect(search.mock.calls.length).toBeLessThan(30);
      await session.call.stageImport();
      await session.apply();
      const numberOf = (uid) => on.tools.texts(`uid=${uid},${team.people}`, 'uidNumber');
      expect(['u0', 'u5', 'u6', 'u299'].flatMap(numberOf)).toEqual(['20001', '20000', '20006', '20299']);

      const again = await previewTyped(session, 'POSIX account', 'Login,Email\nu0,u0@example.com\n');
      expect(again.counts).toMatchObject({ add: 0, modify: 1 });
      await session.call.stageImport();
      expect((await session.ldif()).join()).not.toMatch(/uidNumber|loginShell/);
      on.tools.modify(team.personLdif(`cn=Rival,${team.alumni}`, 'rival', 'mail: u0@example.com\n'));
      expect((await conflictsOf(session)).join()).toContain('mail “u0@example.com” is taken');
    });

    test('an import finds managers and groups by name, on the server, staged or in the file', async () => {
      const session = await on.session();
      const faulty = 'Last name,Login,Manager,Groups\nA,a,nobody,engineering\nB,b,"ajensen\nabergstrom",ajensen\n';
      expect((await previewTyped(session, 'Person', faulty).catch((thrown) => thrown)).message.split('\n')).toEqual([
        'Line 2: Manager “nobody” names no Person.',
        'Line 3: Groups “ajensen” names no Group.',
        'Line 3: Manager takes only one entry.',
      ]);
      const night = await stageTyped(session, 'Group', { cn: 'night' }, { Members: [team.asa] });
      const ops = await stageTyped(session, 'POSIX group', { cn: 'ops', gidNumber: '700' });
      const csv = `First name,Last name,Login,Manager,memberOf,POSIX groups,Primary group
Ines,Vega,ivega,Omar Said,"Engineering\nnight",ops,ops
Omar,Said,osaid,ajensen,"${team.engineering}",,999
`;
      await previewTyped(session, 'POSIX account', csv);
      expect(await session.steps()).toHaveLength(2);
      await session.call.stageImport();
      await session.apply();
      const [ines, omar] = ['ivega', 'osaid'].map((uid) => `uid=${uid},${team.people}`);
      const ofBoth = (attribute) => [ines, omar].flatMap((dn) => on.tools.texts(dn, attribute));
      expect([ofBoth('manager'), ofBoth('gidNumber')]).toEqual([
        [omar, team.anders],
        ['700', '999'],
      ]);
      expect(on.tools.texts(team.engineering, 'member').slice(-2)).toEqual([ines, omar]);
      expect(on.tools.texts(night, 'member')).toEqual([team.asa, ines]);
      expect(on.tools.texts(ops, 'memberUid')).toEqual(['ivega']);
      expect((await previewTyped(session, 'POSIX account', csv)).counts).toMatchObject({ add: 0, modify: 0 });
      const { notices } = await previewTyped(session, 'POSIX account', 'Login,User number\nivega,42\n');
      expect(notices.join()).toContain('Line 2 replaces User number');
    });

    test('a redo does not bring back a value that has been taken since', async () => {
      const session = await on.session();
      await stageTyped(session, 'Person', { sn: 'Back', uid: 'back' });
      const undone = await session.undo(await session.apply());
      on.tools.modify(team.personLdif(`cn=Quick,${team.alumni}`, 'back'));
      await session.call.stageUndo({ setId: undone.id });
      expect((await conflictsOf(session)).join()).toContain('uid “back” is taken by cn=Quick');
    });

    test('size limits and unreadable values hide neither a number nor a holder', async () => {
      const numbers = [30_001, 30_002, 30_003, 65_534, 30_900, 30_004, 30_005];
      const accountLdif = (number) =>
        `dn: uid=u${number},${team.people}\nobjectClass: inetOrgPerson\nobjectClass: posixAccount\nuid: u${number}\ncn: u\nsn: u\nuidNumber: ${number}\nemployeeNumber: ${number}\ncarLicense: C${number}\ngidNumber: 1\nhomeDirectory: /\n\n`;
      on.tools.modify(numbers.map(accountLdif).join(''));
      const session = await on.session({ bindDn: team.asa, password: TEAM_PASSWORD });
      const type = await typeNamed(session, 'POSIX account');
      const lookup = { lookupId: 'n', type, parent: type.base };
      expect(await session.call.nextFreeNumbers(lookup)).toEqual([['uidNumber', 30_901]]);
      const fields = [{ attribute: 'employeeNumber', label: 'Badge', default: { nextFreeFrom: 1 } }];
      await expect(session.call.nextFreeNumbers({ ...lookup, type: { ...type, fields } })).rejects.toThrow('No free');

      const check = (attribute, ...texts) =>
        session.call.checkValues({ ...lookup, field: { attribute, label: 'It', isUnique: true }, texts });
      expect((await check('uid', ...numbers.toReversed().map((each) => `u${each}`))).fault).toContain(
        '“u30005” is taken',
      );
      expect((await check('carLicense', 'free', 'c30900')).fault).toContain('“c30900” is taken by uid=u30900');
      expect((await check('facsimileTelephoneNumber', '1')).doubt).toContain('cannot compare');
    });
  },
  { database: ['sizelimit size.prtotal=3'], access: ['access to attrs=carLicense by * search'] },
);
