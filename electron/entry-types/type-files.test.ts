import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { OPENLDAP } from '../../e2e/servers/every-server.ts';
import { withDefaults } from '../../shared/entry-types/type-values.ts';
import { fileProfile } from '../profiles/profile-rules.ts';
import { describeOn } from '../servers.test-support.ts';
import { connectedSession, scratchFolder, storedText } from '../session.test-support.ts';
import { typeNamed, uploaded } from './entry-types.test-support.ts';
import { patternFaults } from './patterns.ts';
import { formatTypeFile, readTypeFile } from './type-file.ts';
import { TypeStore } from './type-store.ts';

const MSOLM = `<?xml version="1.0"?>
<ldap host="ldap.elsewhere.test" port="389" bind_dn="cn=boss,dc=elsewhere" bind_password="s3cret-word" phpNamespace="App">
  <object ou="ou=People,dc=elsewhere,dc=test" filter="objectClass=inetOrgPerson" phpObjectName="Employé" phpObjectPFName="Employés">
    <attribute name="sn" phpAttributeName="lastName"/>
    <attribute name="cn" rdn="true" phpAttributeName="name"/>
    <attribute name="roomNumber" multi="true" phpAttributeName="room" phpAttributePFName="rooms"/>
  </object>
</ldap>`;

const read = (text, encoding = 'utf8') => readTypeFile('types', Buffer.from(text, encoding));
const [EMPLOYEE] = read(MSOLM).types;

test("reads msolm's description in any usual encoding", () => {
  expect(EMPLOYEE).toMatchObject({
    name: 'Employé',
    plural: 'Employés',
    classes: ['inetOrgPerson'],
    filter: '(objectClass=inetOrgPerson)',
    namingAttribute: 'cn',
    fields: [{ property: 'lastName' }, { isRequired: true }, { property: 'rooms', isMultiValued: true }],
  });
  for (const file of [read(`\uFEFF${MSOLM}`), read(`\uFEFF${MSOLM}`, 'utf16le'), read(MSOLM, 'latin1')])
    expect(file.types).toEqual([EMPLOYEE]);
  expect(read(MSOLM, 'latin1').notices.join()).toContain('read as Windows-1252');
});

test('its own file comes back whole', () => expect(read(formatTypeFile([EMPLOYEE])).types).toEqual([EMPLOYEE]));

test.each([
  ['dn: cn=x', 'holds no entry types'],
  ['<dsml/>', 'not an msolm description'],
  [MSOLM.replace('</object>', ''), 'not well-formed'],
  [MSOLM.replace('name="sn"', ''), 'Line 4: the attribute has no name'],
  ['{"formatVersion": 1,}', 'not valid JSON'],
  ['{"formatVersion": "1"}', 'is not a number'],
  ['{"formatVersion": 2}', 'newer lkup'],
  [formatTypeFile([EMPLOYEE, EMPLOYEE]), 'two types named'],
  [formatTypeFile([{ ...EMPLOYEE, namingAttribute: 'uid' }]), 'uid is not among the fields'],
  [formatTypeFile([{ ...EMPLOYEE, filter: '(a=b' }]), 'filter is not valid'],
  [formatTypeFile([{ ...EMPLOYEE, fields: [{ attribute: 'cn', label: '' }] }]), '“fields > 1 > label”. It is empty.'],
  [formatTypeFile([{ ...EMPLOYEE, fields: [{ attribute: 'cn', label: 'N', pattern: 'a)(b' }] }]), 'not a regular'],
  [formatTypeFile([{ ...EMPLOYEE, fields: [{ attribute: 'cn', label: 'N', default: '{x}' }] }]), 'has {x}'],
  [
    formatTypeFile([
      { ...EMPLOYEE, fields: [...EMPLOYEE.fields, { attribute: 'userPassword', label: 'P', default: 'x' }] },
    ]),
    'cannot have a default',
  ],
])('names the fault of file %#', (text, message) => expect(() => read(text)).toThrow(message));

test("keeps msolm's rules, constants and references", () => {
  const { types, notices } = read(`<ldap>
    <object ou="ou=Hosts" phpObjectName="Host">
      <attribute name="objectClass" multi="true" type="constant" values="device/ipHost"/>
      <attribute name="serialNumber" required="true" unique="true" type="integer"/>
      <attribute name="cn" rdn="true" phpAttributeName="hostName"/>
      <attribute name="l" type="enum" values="St. Paul/Oslo (HQ)"/>
      <attribute name="o" type="constant" value="Example"/>
      <attribute name="userPassword" type="constant" value="s3cret-word"/>
      <attribute name="seeAlso"><reference object="Host" attribute="dn"/></attribute>
      <attribute name="host" multi="true" phpAttributeName="peer"><reference object="Host" attribute="hostName"/></attribute>
    </object></ldap>`);
  expect(types[0]).toMatchObject({
    classes: ['device', 'ipHost'],
    namingAttribute: 'cn',
    fields: [
      { isRequired: true, isUnique: true, pattern: '-?\\d+' },
      {},
      { pattern: 'St\\. Paul|Oslo \\(HQ\\)' },
      { default: 'Example' },
      {},
      {},
      { property: 'peers' },
    ],
    relations: [
      { attribute: 'seeAlso', type: 'Host', key: undefined, isSingle: true },
      { attribute: 'host', key: 'cn', isSingle: false },
    ],
  });
  expect(notices).toEqual(['Host: the value of userPassword was left out.']);
  expect(JSON.stringify(types)).not.toContain('s3cret');
});

test('a pattern or a default from a file cannot hang lkup', () => {
  const field = { attribute: 'cn', label: 'Name', pattern: '(\\w+ ?)+' };
  expect([...patternFaults(field, ['Noor Haddad', '!']).keys()]).toEqual(['!']);
  expect(() => patternFaults(field, [`${'a'.repeat(80)}!`])).toThrow('The pattern of Name takes too long');
  const fields = [...'abcdef'].map((attribute, at) => ({
    attribute,
    default: at ? `{${'abcde'[at - 1]}}`.repeat(300) : 'x',
  }));
  expect(withDefaults({ fields }, new Map(), () => 0).get('f')).toEqual([]);
});

describeOn(OPENLDAP, (on) => {
  test('an import moves the base here, and keeps nothing of the sign-in', async () => {
    const session = await on.session();
    const { types, notices } = await session.call.readEntryTypes({
      fileId: await uploaded(session, 'description.xml', MSOLM),
    });
    expect(notices).toContain(
      `Employé: its base ou=People,dc=elsewhere,dc=test is not in this directory, so it gets ${on.team.people}.`,
    );
    await session.call.importEntryTypes({ types });
    expect((await typeNamed(await on.session({ home: session.home }), 'Employé')).base).toBe(on.team.people);
    expect(storedText(session.home) + JSON.stringify([types, notices])).not.toMatch(/s3cret|boss|ldap\.elsewhere/);
  });

  test('a type whose filter names no class takes those of an entry, and what they require', async () => {
    const session = await on.session();
    const fileId = await uploaded(session, 'description.xml', MSOLM.replace('objectClass=inetOrgPerson', 'uid=*'));
    const [type] = (await session.call.readEntryTypes({ fileId })).types;
    expect(type.classes).toEqual(['inetOrgPerson']);
    expect(type.fields.map(({ isRequired }) => isRequired)).toEqual([true, true, false]);
  });

  test('a changed built-in type comes back when deleted, and a newer file is left alone', async () => {
    const session = await on.session();
    const { call, home } = session;
    const type = { ...(await typeNamed(session, 'Person')), plural: 'People' };
    await call.saveEntryType({ type, replaces: type });
    await expect(call.saveEntryType({ type })).rejects.toThrow('There is a type Person already.');
    expect((await typeNamed(session, 'Person')).plural).toBe('People');
    await call.deleteEntryType({ name: 'Person' });
    expect((await typeNamed(session, 'Person')).plural).toBe('Persons');

    await call.saveEntryType({ type, replaces: type });
    const folder = path.join(home, 'entry-types');
    const file = path.join(
      folder,
      readdirSync(folder, { recursive: true }).find((name) => /^[\da-f]{32}.+json$/.test(name)),
    );
    writeFileSync(file, '{"formatVersion":2}');
    expect((await call.entryTypes()).notices.join()).toContain('newer lkup');
    await expect(call.saveEntryType({ type, replaces: type })).rejects.toThrow('newer lkup');
    await expect(call.deleteEntryType({ name: 'Person' })).rejects.toThrow('newer lkup');
    expect(readFileSync(file, 'utf8')).toBe('{"formatVersion":2}');
  });

  test("two editors lose nothing of each other's, and types follow a rename and a new address", async () => {
    const session = await on.session();
    const { call, home } = session;
    const relations = [{ label: 'Boss', type: 'employé', holder: 'this', attribute: 'manager' }];
    await call.importEntryTypes({ types: [{ ...EMPLOYEE, relations }] });
    const opened = await typeNamed(session, 'Employé');
    await call.saveEntryType({ type: { ...opened, plural: 'Theirs' }, replaces: opened });
    const mine = { ...opened, plural: 'Mine' };
    await expect(call.saveEntryType({ type: mine, replaces: opened })).rejects.toThrow('changed in another window');
    await call.saveEntryType({ type: { ...mine, name: 'Temp' }, replaces: opened });
    const theirs = await typeNamed(session, 'Employé');
    await call.saveEntryType({ type: { ...theirs, name: 'Staff' }, replaces: theirs });
    await session.app.close();

    const moved = await connectedSession(on.server.url.replace('127.0.0.1', 'localhost'), { home });
    expect((await moved.call.entryTypes({ placing: [] })).types.slice(-2)).toMatchObject([
      { name: 'Staff', plural: 'Theirs', relations: [{ type: 'Staff' }] },
      { name: 'Temp', plural: 'Mine', relations: [{ type: 'Staff' }] },
    ]);
  });
});

test('the types of an uploaded file are there when it is uploaded again', async () => {
  const home = scratchFolder();
  const upload = () => new TypeStore(home, fileProfile({ name: 'people.ldif' }));
  await upload().save(EMPLOYEE);
  expect((await upload().list()).types).toEqual([EMPLOYEE]);
});
