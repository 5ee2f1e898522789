import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { OPENLDAP } from '../../e2e/servers/every-server.ts';
import { describeOn } from '../servers.test-support.ts';
import { storedText } from '../session.test-support.ts';
import { typeNamed, uploaded } from './entry-types.test-support.ts';
import { formatTypeFile, readTypeFile } from './type-file.ts';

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
  ['{"formatVersion": 2}', 'newer lkup'],
  [formatTypeFile([EMPLOYEE, EMPLOYEE]), 'two types named'],
  [formatTypeFile([{ ...EMPLOYEE, namingAttribute: 'uid' }]), 'uid is not among the fields'],
  [formatTypeFile([{ ...EMPLOYEE, filter: '(a=b' }]), 'filter is not valid'],
  [formatTypeFile([{ ...EMPLOYEE, fields: [{ attribute: 'cn', label: '' }] }]), '“fields > 1 > label”. It is empty.'],
  [formatTypeFile([{ ...EMPLOYEE, fields: [{ attribute: 'cn', label: 'N', pattern: 'a)(b' }] }]), 'not a regular'],
  [formatTypeFile([{ ...EMPLOYEE, fields: [{ attribute: 'cn', label: 'N', default: '{x}' }] }]), 'has {x}'],
])('names the fault of file %#', (text, message) => expect(() => read(text)).toThrow(message));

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
    await call.saveEntryType({ type, replaces: 'Person' });
    await expect(call.saveEntryType({ type })).rejects.toThrow('There is a type Person already.');
    expect((await typeNamed(session, 'Person')).plural).toBe('People');
    await call.deleteEntryType({ name: 'Person' });
    expect((await typeNamed(session, 'Person')).plural).toBe('Persons');

    await call.saveEntryType({ type, replaces: 'Person' });
    const folder = path.join(home, 'entry-types');
    const file = path.join(
      folder,
      readdirSync(folder, { recursive: true }).find((name) => name.endsWith('.json')),
    );
    writeFileSync(file, '{"formatVersion":2}');
    expect((await call.entryTypes()).notices.join()).toContain('newer lkup');
    await expect(call.saveEntryType({ type, replaces: 'Person' })).rejects.toThrow('newer lkup');
    expect(readFileSync(file, 'utf8')).toBe('{"formatVersion":2}');
  });
});
