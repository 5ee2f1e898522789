import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { describeOn } from '../../electron/servers.test-support.ts';
import { OPENLDAP } from '../servers/every-server.ts';
import { startRelay } from '../servers/relay.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { TEAM_PASSWORD } from '../servers/team.ts';
import { ROOT, run, userProject } from './project.test-support.ts';

const USES = `import { connect, type InetOrgPerson, type Person, type PosixAccount } from './models/index.js';
const ldap = await connect({ url: '' });
declare const person: Person, account: PosixAccount, full: InetOrgPerson;
export const texts: string[] = [person.dn, person.surname, account.uidNumber, ...person.mail, ...full.cn];
export const bytes: Uint8Array[] = [...full.jpegPhoto, ...full.userPassword, ...full.userCertificate];
await ldap.posixAccounts.create({ sn: 'S', uid: 'u', gidNumber: '1' });
await ldap.persons.get({ mail: 'one', surname: 'S' });
person.title = undefined;
// @ts-expect-error
person.sn;
// @ts-expect-error
person.title.length;
// @ts-expect-error
person.surname = undefined;
// @ts-expect-error
person.mail = 'one';
// @ts-expect-error
person.dn = '';
// @ts-expect-error
full.jpegPhoto = ['text'];
// @ts-expect-error
await ldap.persons.create({ uid: 'u' });
// @ts-expect-error
await ldap.persons.create({ uid: 'u', surname: 'S', unknown: '' });
// @ts-expect-error
ldap.persons.find('(cn=text)');
// @ts-expect-error
ldap.persons.find({ sn: 'S' });
// @ts-expect-error
await ldap.persons.groups.add(person, person);
`;

const HOOK = `validate(entry: Person): Promise<string[]> {
    return entry.title === 'King' ? ['There are no kings.'] : [];`;

describeOn(
  OPENLDAP,
  (on) => {
    const { team } = on;
    const project = userProject();
    let model = null;
    let ldap = null;
    const signIn = { bindDn: ADMIN.dn, password: ADMIN.password };
    const connect = async (options) => {
      const other = await model.connect({ url: on.server.url, ...signIn, ...options });
      onTestFinished(() => other.close());
      return other;
    };
    const relayed = async (options) => {
      const relay = await startRelay(on.server.port);
      onTestFinished(() => relay.close());
      return { relay, other: await connect({ url: relay.url, ...options }) };
    };
    const failure = (promise) =>
      promise.then(
        () => expect.unreachable(),
        (error) => error,
      );
    const dnsOf = async (found) => (await found.toArray()).map(({ dn }) => dn).sort();
    const texts = (dn, attribute) => on.tools.texts(dn, attribute);
    const change = (dn, lines) => on.tools.modify(`dn: ${dn}\nchangetype: modify\n${lines}\n`);
    const newPerson = (uid, more) => ldap.persons.create({ uid, cn: uid, surname: 'S', ...more });

    beforeAll(async () => {
      const names = ['Person', 'Group', 'POSIX account', 'POSIX group', 'inetOrgPerson', 'groupOfUniqueNames'];
      expect(await project.generate(on.server.url, names)).toMatchObject({ status: 0, stderr: '' });
      project.edit('models/names.ts', /(?<=\n {2}Person: \{[^}]*)sn: 'sn'/, "sn: 'surname'");
      project.edit('models/person-manager.ts', /validate\(.*\n.*/, HOOK);
      expect((await project.generate(on.server.url, names)).stdout).not.toMatch(/^(written|extended|removed)/m);
      project.write('uses.ts', USES);
      const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(path.join(ROOT, 'docs/models.md'), 'utf8'));
      project.write('docs/example.ts', example);
      await project.generate(on.server.url, ['Person', 'Group'], 'docs/models');
      expect(await project.compile(['models', 'docs', 'uses.ts'])).toBe('');
      model = project.load('dist/models/index.js');
      ldap = await model.connect({ url: on.server.url, ...signIn });
    });
    afterAll(() => ldap?.close());

    test('reads by name, by values, by filter and by DN, and only entries of the type', async () => {
      const asa = { dn: team.asa, surname: 'Bergstrom', cn: 'Asa Bergstrom', uid: 'abergstrom', title: 'Engineer' };
      expect(await ldap.persons.get('Asa Bergstrom')).toStrictEqual({
        ...asa,
        mail: ['asa@example.com'],
        telephoneNumber: [],
      });
      expect(await ldap.persons.get({ surname: 'bergstrom' })).toMatchObject(asa);
      expect(await ldap.persons.fetch(team.asa)).toMatchObject(asa);
      expect(await dnsOf(ldap.persons.find(model.filter`(|(cn=eng*)(sn=*${'ergs'}*m))`))).toEqual([team.asa]);
      expect(await dnsOf(ldap.persons.find(new model.Filter('(&(&)(!(2.5.4.12=*))(ou:dn:=people))')))).toEqual([
        team.amelie,
      ]);
      for (const dn of [team.engineering, `cn=none,${team.base}`]) expect(await ldap.persons.fetch(dn)).toBeUndefined();
      const names = ['Asa Bergstrom', 'engineering', '*', 'x)(cn=*'];
      expect(await Promise.all(names.map((name) => ldap.persons.exists(name)))).toEqual([true, false, false, false]);
      await expect(ldap.persons.get({})).rejects.toThrow('More than one');
      await expect(ldap.persons.get({ uid: undefined })).rejects.toThrow('not undefined');
      for (const odd of [42, [], Promise.resolve('x')])
        await expect(ldap.persons.exists(odd)).rejects.toThrow('A condition must be');
      await expect(ldap.persons.get({ sn: 'x' })).rejects.toThrow('no field sn');
      for (const text of ['(cn=a', '(cn=a))', '(!(a=b)(c=d))', '(cn>=*)', '(cn=\\x)', '(=a)', ''])
        expect(() => new model.Filter(text), text).toThrow('not valid at character');
    });

    test("the manual's example runs", async () => {
      const env = { ...process.env, LDAP_URL: on.server.url, LDAP_PASSWORD: ADMIN.password };
      const dn = `cn=Test Account,${team.people}`;
      expect((await run(process.execPath, [project.at('dist/docs/example.js')], { env })).stdout).toBe(`${dn}\n`);
      expect([texts(dn, 'mail'), texts(dn, 'memberOf')]).toEqual([['test@example.com'], [team.engineering]]);
    });

    test('creates with defaults and free numbers, and refuses what breaks a rule', async () => {
      const create = (uid, more) =>
        ldap.posixAccounts.create({ givenName: 'P', sn: uid, uid, gidNumber: '10000', ...more });
      const made = await Promise.all([create('p1'), create('p2')]);
      expect(made.flatMap(({ dn }) => texts(dn, 'uidNumber')).sort()).toEqual(['10000', '10001']);
      expect([texts(made[0].dn, 'cn'), texts(made[0].dn, 'homeDirectory')]).toEqual([['P p1'], ['/home/p1']]);
      const bare = await create('bare', { givenName: undefined, loginShell: '', uidNumber: '7' });
      expect([texts(bare.dn, 'cn'), texts(bare.dn, 'loginShell')]).toEqual([['bare'], []]);
      const before = on.tools.dump(team.base);
      const problems = async (promise) => (await failure(promise)).problems;
      expect(await problems(create('a b', { sn: '', cn: 'c' }))).toEqual([
        'sn is required.',
        expect.stringMatching(/^uid must match/),
      ]);
      expect(await problems(create('abergstrom'))).toEqual([`uid must be unique, and ${team.asa} has that value.`]);
      expect(await problems(create('p3', { shell: '' }))).toEqual(['It has no field shell.']);
      expect(await problems(newPerson('king', { title: 'King' }))).toEqual(['There are no kings.']);
      expect(await ldap.posixAccounts.readOrCreate({ uid: 'p1', sn: 'other', gidNumber: '1' })).toEqual(made[0]);
      expect(on.tools.dump(team.base)).toEqual(before);
      // Accounts have the number, but no other group has.
      expect((await ldap.posixGroups.create({ cn: 'own', gidNumber: '10000' })).gidNumber).toBe('10000');
      await create('nobody', { uidNumber: '65534' });
      await create('high', { uidNumber: '65533' });
      expect((await create('next')).uidNumber).toBe('65536');
      const twins = await Promise.allSettled(['t1', 't2'].map((cn) => newPerson('twin', { cn })));
      expect(twins.map(({ status }) => status)).toContain('rejected');
      expect(on.tools.search(team.base, '(uid=twin)').length).toBeLessThan(2);
      const both = await Promise.all(
        [1, 2].map(() => ldap.persons.readOrCreate({ uid: 'once', cn: 'once', surname: 'S' })),
      );
      expect(both[0]).toEqual(both[1]);
    });

    test('saves only what changed, value by value', async () => {
      const person = await newPerson('saver', { mail: ['a@x', 'b@x'], title: 'One', givenName: 'G' });
      expect(await ldap.persons.save(person)).toBe(false);
      change(person.dn, 'add: mail\nmail: theirs@x\n-\nreplace: sn\nsn: Theirs\n-\nadd: title\ntitle: Two');
      Object.assign(person, { mail: ['b@x', 'c@x'], title: 'ONE', givenName: undefined });
      expect(await ldap.persons.save(person)).toBe(true);
      expect(['mail', 'sn', 'title', 'givenName'].map((name) => texts(person.dn, name))).toEqual([
        ['b@x', 'theirs@x', 'c@x'],
        ['Theirs'],
        ['Two', 'ONE'],
        [],
      ]);
      expect(person).toMatchObject({ surname: 'Theirs', title: 'Two' });
      const saving = ldap.persons.save(Object.assign(person, { givenName: 'Sent' }));
      person.telephoneNumber.push('1');
      await saving;
      await ldap.persons.save(person);
      expect(texts(person.dn, 'telephoneNumber')).toEqual(['1']);
      change(person.dn, 'replace: sn\nsn: Again');
      person.surname = 'Mine';
      expect((await failure(ldap.persons.save(person))).code).toBe(16);
      await expect(ldap.persons.save({ ...person })).rejects.toThrow('A copy cannot be saved');
      await ldap.persons.delete(person);
      expect(on.tools.read(person.dn)).toBeUndefined();
    });

    test('odd names are escaped, and a new name renames', async () => {
      const person = await newPerson('odd', { cn: '#a,b+c="d"<e>;\\' });
      for (const cn of ['x\\', 'Åsa (*), ou=x', 'åsa (*), OU=x']) {
        Object.assign(person, { cn, title: cn });
        await ldap.persons.save(person);
        const [found, ...more] = on.tools.search(team.people, '-s', 'one', '(uid=odd)', 'cn', 'title');
        expect([found.dn, `${found.attributes.cn}`, `${found.attributes.title}`, more]).toEqual([
          person.dn,
          cn,
          cn,
          [],
        ]);
        expect(await ldap.persons.get(cn)).toEqual(person);
      }
      expect(await ldap.persons.exists(new model.Filter('(cn=\\c3\\a5sa*)'))).toBe(true);
      const before = on.tools.dump(team.people);
      Object.assign(person, { cn: 'refused', telephoneNumber: ['å'] });
      expect((await failure(ldap.persons.save(person))).code).toBe(21);
      expect(on.tools.dump(team.people)).toEqual(before);

      on.tools.modify(
        `dn: cn=two+uid=two,${team.people}\nobjectClass: inetOrgPerson\ncn: first\ncn: two\nuid: two\nsn: S\n`,
      );
      const two = await ldap.persons.get({ uid: 'two' });
      expect(two.cn).toBe('two');
      await ldap.persons.save(Object.assign(two, { cn: 'three', uid: 'four' }));
      expect([two.dn, texts(two.dn, 'cn')]).toEqual([`cn=three+uid=four,${team.people}`, ['first', 'three']]);
      await failure(ldap.persons.save(Object.assign(two, { cn: 'FIRST', telephoneNumber: ['å'] })));
      expect(texts(two.dn, 'cn')).toEqual(['first', 'three']);
    });

    test('values stay exact: bytes, a byte order mark, certificates, and sizes that ldapts corrupts', async () => {
      const certificate = Buffer.from(readFileSync(on.server.caFile, 'utf8').replace(/-.*-/g, ''), 'base64');
      const given = { cn: ['x'], sn: ['\ufeffS'], jpegPhoto: [Buffer.from('text')], userCertificate: [certificate] };
      const entry = await ldap.inetOrgPersons.create(given);
      expect(entry).toMatchObject(given);
      entry.jpegPhoto[0][0] = 0xff;
      await ldap.inetOrgPersons.save(entry);
      const photos = () => on.tools.read(entry.dn, 'jpegPhoto').attributes.jpegPhoto;
      expect(photos()).toEqual([Buffer.from('\xffext', 'latin1')]);

      const { Attribute, Change, ModifyRequest } = project.load('node_modules/ldapts/dist/index.cjs');
      const valuesOf = (size) => [Buffer.alloc(100_000, 1), Buffer.alloc(size, 2)];
      const sizes = Array.from({ length: 200 }, (_, index) => 8000 + index).filter((size) => {
        const modification = new Attribute({ type: 'jpegPhoto', values: valuesOf(size) });
        const changes = [new Change({ operation: 'replace', modification })];
        return !new ModifyRequest({ messageId: 1, dn: entry.dn, changes }).write().includes(valuesOf(size)[1]);
      });
      expect(sizes.length).toBeGreaterThan(0);
      for (const size of sizes) {
        const fresh = await connect();
        await fresh.inetOrgPersons.save(
          Object.assign(await fresh.inetOrgPersons.fetch(entry.dn), { jpegPhoto: valuesOf(size) }),
        );
        expect(Buffer.concat(photos()).equals(Buffer.concat(valuesOf(size)))).toBe(true);
      }
    });

    test('relates people and groups by member, uniqueMember and memberUid', async () => {
      const [amelie, asa, group] = await Promise.all([
        ldap.persons.fetch(team.amelie),
        ldap.persons.fetch(team.asa),
        ldap.groups.create({ cn: 'g', member: [team.anders, team.engineering] }),
      ]);
      expect([await ldap.persons.groups.add(amelie, group), await ldap.groups.members.add(group, amelie)]).toEqual([
        true,
        false,
      ]);
      expect([texts(group.dn, 'member'), group.member]).toEqual(
        Array(2).fill([team.anders, team.engineering, team.amelie]),
      );
      expect(await dnsOf(ldap.groups.members.find(group))).toEqual([team.amelie, team.anders]);
      expect(await dnsOf(ldap.persons.groups.find(amelie))).toEqual([group.dn]);
      expect([
        await ldap.groups.members.remove(group, amelie),
        await ldap.persons.groups.remove(amelie, group),
      ]).toEqual([true, false]);
      expect(texts(group.dn, 'member')).toEqual([team.anders, team.engineering]);
      await ldap.persons.manager.add(asa, amelie);
      expect(texts(team.asa, 'manager')).toEqual([team.amelie]);

      const account = await ldap.posixAccounts.create({ cn: 'm', sn: 'm', uid: 'm1', gidNumber: '1' });
      const posix = await ldap.posixGroups.create({ cn: 'staff' });
      await ldap.posixAccounts.posixGroups.add(account, posix);
      expect(texts(posix.dn, 'memberUid')).toEqual(['m1']);
      expect(await dnsOf(ldap.posixGroups.accounts.find(posix))).toEqual([account.dn]);
      expect(await dnsOf(ldap.posixAccounts.posixGroups.find(account))).toEqual([posix.dn]);

      const unique = await ldap.groupOfUniqueNames.create({ cn: ['u'], uniqueMember: [`${team.asa}#'01'B`] });
      await ldap.groupOfUniqueNames.membersPerson.add(unique, amelie);
      expect(await dnsOf(ldap.groupOfUniqueNames.membersPerson.find(unique))).toEqual([team.amelie, team.asa]);
    });

    test('a batch that fails is rolled back, on the server and in the objects', async () => {
      const [person, group] = [await newPerson('batch', { title: 'Old' }), await ldap.groups.get('engineering')];
      const before = on.tools.dump(team.base);
      const stop = new Error('stop');
      let late = null;
      const work = async () => {
        await ldap.groups.members.add(group, await ldap.batch(() => newPerson('inner')));
        await ldap.persons.save(Object.assign(person, { cn: 'renamed', title: 'New', mail: ['m@x'] }));
        late = failure(newPerson('late'));
        throw stop;
      };
      expect(await failure(ldap.batch(work))).toBe(stop);
      expect((await late).message).toContain('has failed');
      expect(on.tools.dump(team.base)).toEqual(before);
      expect(person).toMatchObject({ dn: `cn=batch,${team.people}`, title: 'New' });
      await ldap.persons.save(person);
      expect(texts(`cn=renamed,${team.people}`, 'title')).toEqual(['New']);
    });

    test('a batch that fails takes back the saves that are under way, and no write from outside it', async () => {
      const [inside, outside] = [await newPerson('inside'), await newPerson('outside')];
      const { relay, other } = await relayed();
      const [first, second] = [await other.persons.fetch(inside.dn), await other.persons.fetch(outside.dn)];
      const [sent, stop] = [Promise.withResolvers(), Promise.withResolvers()];
      const failed = failure(other.batch(() => Promise.all([stop.promise, held()])));
      async function held() {
        await sent.promise;
        relay.onRequest = (chunk) => {
          if (chunk.includes('Under way')) stop.reject(new Error('stop'));
          return true;
        };
        await other.persons.save(Object.assign(first, { title: 'Under way' }));
      }
      await other.persons.save(Object.assign(second, { title: 'Stays' }));
      sent.resolve();
      expect((await failed).message).toBe('stop');
      other.close();
      expect([texts(inside.dn, 'title'), texts(outside.dn, 'title')]).toEqual([[], ['Stays']]);
    });

    test('a batch says what it could not roll back', async () => {
      const [gone, edited] = [await newPerson('gone', { title: 'T' }), await newPerson('edited')];
      const before = on.tools.dump(gone.dn);
      const error = await failure(
        ldap.batch(async () => {
          await ldap.persons.delete(gone);
          await ldap.persons.save(Object.assign(edited, { title: 'Mine' }));
          change(edited.dn, 'replace: title\ntitle: Theirs');
          throw new Error('stop');
        }),
      );
      expect(error).toBeInstanceOf(model.RollbackError);
      expect([error.cause.message, ...error.notRolledBack]).toEqual([
        'stop',
        { dn: edited.dn, reason: expect.stringContaining('The write stays') },
        { dn: gone.dn, reason: expect.stringContaining('added again') },
      ]);
      expect([on.tools.dump(gone.dn), texts(edited.dn, 'title')]).toEqual([before, ['Theirs']]);

      const { relay, other } = await relayed();
      const lost = await other.persons.fetch(gone.dn);
      relay.onRequest = (chunk) => {
        if (!chunk.includes('Cut here')) return true;
        relay.cut();
        return false;
      };
      const cut = await failure(other.batch(() => other.persons.save(Object.assign(lost, { title: 'Cut here' }))));
      expect(cut.notRolledBack).toEqual([{ dn: gone.dn, reason: expect.stringContaining('may have been made') }]);
    });

    test('pages, also one search within another, and throws at a size limit after what came', async () => {
      const all = on.tools.search(team.base, '(objectClass=inetOrgPerson)', '1.1').map(({ dn }) => dn);
      const { relay, other } = await relayed();
      const seen = [];
      for await (const { dn } of other.persons.find({}, { pageSize: 2 })) {
        seen.push(dn);
        expect(await dnsOf(other.persons.find({ uid: 'adubois' }))).toEqual([team.amelie]);
        if (seen.length === 1) expect(await dnsOf(other.persons.find({}, { pageSize: 2 }))).toEqual(all.toSorted());
      }
      expect([seen, relay.sent.length]).toEqual([all, 2]);
      for await (const _ of other.persons.find({}, { pageSize: 1 })) break;
      expect([(await other.persons.find({}, { pageSize: 1 }).toArray()).length, relay.sent.length]).toEqual([
        all.length,
        2,
      ]);

      const limited = await connect({ bindDn: team.anders, password: TEAM_PASSWORD });
      const came = [];
      const error = await failure(
        (async () => {
          for await (const entry of limited.persons.find()) came.push(entry);
        })(),
      );
      expect([came.length, error.code]).toEqual([2, 4]);

      for (const number of [70001, 70002, 70003, 70004])
        await ldap.posixGroups.create({ cn: `g${number}`, gidNumber: `${number}` });
      limited.posixGroups.validate = ({ gidNumber }) => [gidNumber];
      expect((await failure(limited.posixGroups.create({ cn: 'free' }))).problems).toEqual(['70005']);
    });

    test('signs in over TLS, refuses an empty password, and never reconnects', async () => {
      const tls = { ca: readFileSync(on.server.caFile) };
      expect(await (await connect({ url: on.server.ldapsUrl, tls })).persons.exists({ uid: 'ajensen' })).toBe(true);
      await expect(connect({ startTls: true })).rejects.toThrow(/certificate/);
      await expect(connect({ tls })).rejects.toThrow('need ldaps:// or startTls');
      await expect(connect({ password: '' })).rejects.toThrow('The password is empty');
      expect((await failure(connect({ password: 'wrong' }))).code).toBe(49);
      const { relay, other } = await relayed({ startTls: true, tls });
      expect(await other.persons.exists({ uid: 'ajensen' })).toBe(true);
      relay.cut();
      for (const _ of [1, 2]) await expect(other.persons.exists('x')).rejects.toThrow(model.ConnectionError);
      expect([relay.sent.length, Buffer.concat(relay.sent[0]).includes(ADMIN.password)]).toEqual([1, false]);
    });
  },
  { database: [`limits dn.exact="${OPENLDAP.team.anders}" size=2 size.prtotal=2`] },
);
