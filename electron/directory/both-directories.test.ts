import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALUMNI, ASA, BASE, HOSTS, PEOPLE } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { readLdif } from '../../shared/formats/ldif-reader.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { sampleFile } from '../sample/sample-file.ts';
import { scratchFolder } from '../session.test-support.ts';
import { collect, failureOf, forThisTest, open } from './directory.test-support.ts';

const OPENERS = {
  server: async () => open((await forThisTest(startOpenLdap())).url),
  file: async () => open(pathToFileURL(await sampleFile(scratchFolder())).href),
};
const changeOf = (ldif) => readLdif(Buffer.from(ldif))[0].change;
const modify = (lines) => `dn: ${ASA}\nchangetype: modify\n${lines}\n`;

describe.each(Object.keys(OPENERS))('a %s', (kind) => {
  test('searches by scope, selects attributes and reports a size limit', async () => {
    const directory = await OPENERS[kind]();
    expect(textsOf(directory.rootDse, 'namingContexts')).toEqual([BASE]);
    expect((await collect(directory, PEOPLE.toUpperCase(), { scope: 'base' })).dns).toEqual([PEOPLE]);
    expect((await collect(directory, BASE, { scope: 'one' })).dns).toEqual(expect.arrayContaining([PEOPLE, HOSTS]));
    expect((await collect(directory, BASE, { scope: 'one' })).dns).not.toContain(ASA);
    expect((await directory.read(ASA, ['surname'])).attributes.map(({ description }) => description)).toEqual(['sn']);
    const limited = await collect(directory, BASE, { sizeLimit: 3 });
    expect([limited.dns.length, limited.incomplete.resultCode]).toEqual([3, 4]);
    expect(await failureOf(directory.read(`uid=nobody,${PEOPLE}`, []))).toMatchObject({
      resultCode: 32,
      matchedDn: PEOPLE,
    });
  });

  test('adds, modifies, moves and deletes', async () => {
    const directory = await OPENERS[kind]();
    await directory.apply(changeOf(`dn: cn=Jo,${PEOPLE}\nobjectClass: person\ncn: Jo\nsn: Doe\n`));
    await directory.apply(
      changeOf(`dn: cn=jo,${PEOPLE}\nchangetype: modify\nadd: sn\nsn: Roe\n-\ndelete: sn\nsn: DOE\n`),
    );
    await directory.apply(
      changeOf(`dn: cn=Jo,${PEOPLE}\nchangetype: modrdn\nnewrdn: cn=Joy\ndeleteoldrdn: 1\nnewsuperior: ${ALUMNI}\n`),
    );
    const moved = await directory.read(`cn=Joy,${ALUMNI}`, []);
    expect([textsOf(moved, 'cn'), textsOf(moved, 'sn')]).toEqual([['Joy'], ['Roe']]);
    await directory.apply({ kind: 'delete', dn: moved.dn });
    expect((await collect(directory, BASE, { filter: '(sn=Roe)' })).dns).toEqual([]);
  });

  test('refuses with the same result codes, and a failed transaction writes nothing', async () => {
    const directory = await OPENERS[kind]();
    const refused = [
      [`dn: ${PEOPLE}\nobjectClass: organizationalUnit\nou: People\n`, 68],
      [`dn: ${PEOPLE}\nchangetype: delete\n`, 66],
      [`dn: cn=nobody,${PEOPLE}\nchangetype: delete\n`, 32],
      [modify('add: uid\nuid: ABERGSTROM'), 20],
      [modify('delete: sn\nsn: absent'), 16],
      [`dn: ${ASA}\nchangetype: modrdn\nnewrdn: uid=ajensen\ndeleteoldrdn: 1\n`, 68],
    ];
    for (const [ldif, code] of refused)
      expect((await failureOf(directory.apply(changeOf(ldif)))).resultCode, ldif).toBe(code);
    const before = textsOf(await directory.read(ASA, []), 'title');
    const writes = [modify('replace: title\ntitle: New'), modify('delete: sn\nsn: absent')].map((ldif) => ({
      change: changeOf(ldif),
    }));
    expect(await directory.transact(writes, { beforeCommit: async () => undefined })).toMatchObject({ kind: 'failed' });
    expect(textsOf(await directory.read(ASA, []), 'title')).toEqual(before);
  });
});

const ASSERTIONS = {
  cn: ['åsa bergström', 'ÅSA  BERGSTRÖM', '*a*', 'a*', '*son', '*a b*', '* *', 'a*e*n', '*'],
  name: ['jensen', '*berg*', 'people', '*'],
  'cn;lang-ja': ['*'],
  sn: ['Jensen', ' jensen ', '*Ö*', 'd*s', 'j'],
  objectClass: ['person', 'TOP', '2.5.6.9', 'posixAccount', 'unheardOf', 'p*'],
  mail: ['*@EXAMPLE.com', 'a*', 'é', '*'],
  telephoneNumber: ['*555*', '*5 5-5*', '+1*', '*'],
  uidNumber: ['10010', '010010', 'abc', '10*', '9999', '10100'],
  member: [ASA, 'UID=ABergstrom, OU=people,dc=example,dc=com', 'no dn', 'uid=*', '*'],
  homeDirectory: ['/home/abergstrom', '/HOME/abergstrom', '/home/a*'],
  jpegPhoto: ['*', 'x'],
  unheardOf: ['x', '*'],
};
const item = fc.oneof(
  ...Object.entries(ASSERTIONS).map(([name, texts]) =>
    fc
      .tuple(fc.constantFrom('=', '=', '=', '>=', '<='), fc.constantFrom(...texts))
      .map(([sign, text]) => `(${name}${text.includes('*') ? '=' : sign}${text})`),
  ),
  fc.constantFrom(
    '(ou:dn:=people)',
    '(sn:caseExactMatch:=Jensen)',
    '(sn:2.5.13.5:=jensen)',
    '(uidNumber:1.2.840.113556.1.4.803:=5)',
    '(cn:1.2.3.4:=x)',
  ),
);
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    item,
    tie('filter').map((inner) => `(!${inner})`),
    fc
      .tuple(fc.constantFrom('&', '|'), fc.array(tie('filter'), { maxLength: 3 }))
      .map(([sign, parts]) => `(${sign}${parts.join('')})`),
  ),
}));

test('random filters find the same entries in a file as on slapd', async () => {
  const [server, file] = [await OPENERS.server(), await OPENERS.file()];
  const found = async (directory, text) =>
    (await collect(directory, BASE, { filter: text, attributes: ['uid', 'cn', 'ou', 'dc'] })).entries
      .map((entry) => ['uid', 'cn', 'ou', 'dc'].map((name) => textsOf(entry, name)).join())
      .sort();
  const sizes = new Set();
  const differing = [];
  for (const text of fc.sample(filter, { seed: 4511, numRuns: 600 })) {
    const [onServer, inFile] = [await found(server, text), await found(file, text)];
    sizes.add(onServer.length);
    if (String(onServer) !== String(inFile)) differing.push(`${text}: ${onServer.length} and ${inFile.length}`);
  }
  expect(differing.sort((a, b) => a.length - b.length).slice(0, 15)).toEqual([]);
  expect(sizes.size).toBeGreaterThan(30);
});
