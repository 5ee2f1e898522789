import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EVERY_SERVER } from '../../e2e/servers/every-server.ts';
import { POLICY_DN, policyLdif } from '../../e2e/servers/password-policies.ts';
import { TEAM_PASSWORD } from '../../e2e/servers/team.ts';
import { readySearches } from '../../shared/filters/ready-searches.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { serverFamily } from '../../shared/ldap/root-dse.ts';
import { filterWarnings } from '../../shared/schema/filter-advice.ts';
import { describeAccounts } from '../accounts/accounts.test-support.ts';
import { connectedSession, scratchFolder } from '../session.test-support.ts';

const HOUR = 3_600_000;

/** `run` gives the DNs that a ready search finds, and its caveat if it has one. */
async function libraryOf({ app, api }, root, tools) {
  const { directory, schema } = app.connection((await api.listConnections({}))[0].id);
  const find = async (filter, sizeLimit, base = root, scope = 'sub') => {
    const entries = [];
    const query = { base, scope, filter, sizeLimit, attributes: ['*'] };
    const { incomplete } = await directory.search(
      query,
      (batch) => void entries.push(...batch.map((each) => each.decode())),
    );
    return { entries, isAll: !incomplete };
  };
  const searches = await readySearches({
    family: serverFamily(directory.rootDse),
    isFile: !schema.managesEntries,
    schema,
    root,
    find,
  });
  const plan = (name, now = new Date()) => searches.find((each) => each.name === name).plan(now);
  const run = async (name, base, now) => {
    const { filter, caveat } = await plan(name, now);
    expect(filterWarnings(schema, filter)).toEqual([]);
    const found = tools ? tools.search(base, formatFilter(filter), '1.1') : (await find(filter, 0)).entries;
    return [...found.map(({ dn }) => dn).sort(), ...(caveat ? [caveat] : [])];
  };
  return { names: searches.map(({ name }) => name), plan, run };
}

const later = (hours) => new Date(Date.now() + hours * HOUR);

for (const choice of EVERY_SERVER)
  describeAccounts(choice, (on) => {
    const { kind, team } = on;
    const { people, groups } = team;
    const open = async () => libraryOf(await on.session(), team.base, on.tools);

    test('people without a photo or mail, and recent entries', async () => {
      const { run } = await open();
      on.set(team.anders, { [kind === 'samba' ? 'thumbnailPhoto' : 'jpegPhoto']: 'x' });
      if (kind === 'samba') on.tools.modify(`dn: CN=pc,${people}\nobjectClass: computer\nsAMAccountName: pc$\n`);
      expect(await run('People without a photo', people)).toEqual([team.amelie, team.asa]);
      expect(await run('People without mail', people)).toEqual([team.amelie, team.anders]);
      const [start, dn] = [new Date(), on.person()];
      for (const name of ['Changed today', 'Created this week']) {
        expect(await run(name, dn, later(-0.1))).toEqual([dn]);
        expect(await run(name, dn, new Date(start.getTime() + 8 * 24 * HOUR))).toEqual([]);
      }
    });

    test('locked, disabled and reset accounts are told apart, and a lockout ends', async () => {
      const { run, names } = await open();
      const [locked, once, disabled, freed] = [on.person(), on.person(), on.person(), on.person()];
      on.lock(locked);
      on.lock(freed);
      on.tools.bind(once, 'wrong');
      on.set(freed, kind === 'samba' ? { lockoutTime: 0 } : { userPassword: 'Another-passw0rd' });
      const disabling = {
        openldap: { pwdAccountLockedTime: '000001010000Z' },
        ds389: { nsAccountLock: 'true' },
        samba: { userAccountControl: 514 },
      };
      on.set(disabled, disabling[kind]);
      expect([locked, disabled].map((dn) => on.tools.bind(dn, TEAM_PASSWORD))).not.toContain(0);
      expect(await run('Locked accounts', people, later(0.01))).toEqual([locked]);
      expect(await run('Locked accounts', people, later(0.6))).toEqual([]);
      expect(await run('Disabled accounts', people)).toEqual(
        kind === 'samba' ? [disabled, `CN=pc,${people}`] : [disabled],
      );

      const [reset, ageless] = [on.person(), on.person()];
      if (kind === 'samba') {
        on.set(reset, { pwdLastSet: 0 });
        on.set(ageless, { pwdLastSet: 0, userAccountControl: 0x1_0200 });
        expect(await run('Passwords that must be changed', reset)).toEqual([reset]);
        expect(await run('Passwords that must be changed', ageless)).toEqual([]);
        expect(await run('Passwords that must be changed', once)).toEqual([]);
        expect(await run('Passwords set to never expire', people)).toEqual([ageless]);
        return;
      }
      expect(names).not.toContain('Passwords set to never expire');
      expect(await run('Passwords that must be changed', people)).toEqual(['no password policy enforces this']);
      if (kind === 'ds389') on.set('cn=config', { passwordMustChange: 'on' });
      else on.set(POLICY_DN, { pwdMustChange: 'TRUE' });
      on.set(reset, kind === 'ds389' ? { userPassword: 'Another-passw0rd' } : { pwdReset: 'TRUE' });
      expect(await run('Passwords that must be changed', people)).toEqual([reset]);
    });

    test('a lockout without an end stays, and differing policies are named', async () => {
      const { run } = await open();
      const endless = {
        openldap: [POLICY_DN, { pwdLockoutDuration: 0 }],
        ds389: ['cn=config', { passwordUnlock: 'off', passwordLockoutDuration: 1800 }],
        samba: [team.base, { lockoutDuration: '-9223372036854775808' }],
      };
      on.set(...endless[kind]);
      const dn = on.person();
      on.lock(dn);
      expect(await run('Locked accounts', dn, later(1000))).toEqual([dn]);
      if (kind === 'samba') return;
      const other = `cn=other,${team.base}`;
      on.tools.modify(
        kind === 'openldap'
          ? policyLdif(other, 'pwdLockout: FALSE')
          : `dn: ${other}\nobjectClass: ldapSubEntry\nobjectClass: passwordPolicy\npasswordLockout: off\n`,
      );
      expect(await run('Locked accounts', dn, later(1))).toEqual([
        dn,
        'some may be free: the password policies differ',
      ]);
    });

    test('a group is empty despite a placeholder, and not if it is a primary group', async () => {
      const { run } = await open();
      const dn = (name) => team.dn(`cn=${name}`, groups);
      if (kind === 'samba') {
        on.tools.modify(team.groupLdif(dn('empty'), []) + team.groupLdif(dn('primary'), [team.amelie]));
        on.set(team.amelie, { primaryGroupID: on.tools.texts(dn('primary'), 'primaryGroupToken')[0] });
        expect(on.tools.texts(dn('primary'), 'member')).toEqual([]);
        expect(await run('Empty groups', groups)).toEqual([dn('empty')]);
        expect((await run('Empty groups', team.base)).join()).not.toMatch(/CN=Domain (Users|Controllers),/);
        return;
      }
      const posix = (name, gid, more = '') => `dn: ${dn(name)}\nobjectClass: posixGroup\ngidNumber: ${gid}\n${more}\n`;
      on.person('objectClass: posixAccount\nuidNumber: 1\ngidNumber: 2\nhomeDirectory: /\n');
      on.tools.modify(
        [
          team.groupLdif(dn('blank'), ['']),
          team.groupLdif(dn('padded'), ['CN=Placeholder']),
          team.groupLdif(dn('padded and used'), ['cn=placeholder', team.asa]),
          `dn: ${dn('unique')}\nobjectClass: groupOfUniqueNames\nuniqueMember: cn=nobody\n\n`,
          `dn: ${dn('unique and used')}\nobjectClass: groupOfUniqueNames\nuniqueMember: ${team.asa}\n\n`,
          posix('unix', 1),
          posix('primary', 2),
          posix('listing', 3, 'memberUid: adubois\n'),
        ].join(''),
      );
      expect(await run('Empty groups', groups)).toEqual(['blank', 'padded', 'unique', 'unix'].map(dn));
    });
  });

const GENERAL = ['Empty groups', 'People without a photo', 'People without mail'];

async function fileLibrary(...entries) {
  const file = path.join(scratchFolder(), 'export.ldif');
  writeFileSync(file, ['dn: o=x\nobjectClass: organization', ...entries, ''].join('\n\n'));
  return libraryOf(await connectedSession(pathToFileURL(file).href), 'o=x');
}

test('a file is offered what its attributes allow', async () => {
  expect((await fileLibrary()).names).toEqual(GENERAL);
  const user = (name, flags, lock) =>
    `dn: cn=${name},o=x\nobjectClass: user\nuserAccountControl: ${flags}\nlockoutTime: ${lock}`;
  const { run } = await fileLibrary(user('a', 514, 0), user('b', 512, '133000000000000000'));
  expect(await run('Disabled accounts')).toEqual(['cn=a,o=x']);
  expect(await run('Locked accounts')).toEqual(['cn=b,o=x', 'some may be free: the password policy cannot be read']);
});

test('a day and a week start at local midnight, also across a change of the clocks', async () => {
  vi.stubEnv('TZ', 'Europe/Stockholm');
  onTestFinished(() => vi.unstubAllEnvs());
  const { plan } = await fileLibrary('dn: o=y,o=x\ncreateTimestamp: 20260101000000Z\nmodifyTimestamp: 20260101000000Z');
  const filterAt = async (name, time) => formatFilter((await plan(name, new Date(time))).filter);
  expect(await filterAt('Changed today', '2026-03-29T22:30Z')).toBe('(modifyTimestamp>=20260329220000Z)');
  expect(await filterAt('Created this week', '2026-03-29T21:30Z')).toBe('(createTimestamp>=20260322230000Z)');
});

test('too many primary groups to rule out are said to be so', async () => {
  const pairs = Array.from({ length: 21 }, (_, gid) => [
    `dn: cn=g${gid},o=x\nobjectClass: posixGroup\ngidNumber: ${gid}`,
    `dn: cn=u${gid},o=x\nobjectClass: posixAccount\ngidNumber: ${gid}`,
  ]);
  const { run } = await fileLibrary(...pairs.flat());
  expect(await run('Empty groups')).toEqual([expect.stringMatching(/^cn=g/), "some may be an account's primary group"]);
});
