import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ldifProblems } from '../../shared/formats/ldif-problems.ts';
import { linesOf, scratchFile } from './files.test-support.ts';

const EXPECTED = ['dn: cn=Zoë,dc=x', 'cn: Zoë', 'title: a, b'];
const CLEAN = {
  'a.ldif': 'dn: cn=Zoë,dc=x\ncn: Zoë\ntitle: a, b\n',
  'a.csv': 'dn,cn,title\n"cn=Zoë,dc=x",Zoë,"a, b"\n',
  'a.json': '[{"dn": "cn=Zoë,dc=x",\n"attributes": {"cn": ["Zoë"], "title": ["a, b"]}}]\n',
  'a.dsml':
    '<dsml><directory-entries>\n<entry dn="cn=Zoë,dc=x"><attr name="cn"><value>Zoë</value></attr><attr name="title"><value>a, b</value></attr></entry></directory-entries></dsml>\n',
};
const SAVED_AS = {
  'it is': (text) => text,
  'UTF-8 with a BOM': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'text with no final newline': (text) => text.trimEnd(),
};

test.each(Object.keys(CLEAN).flatMap((name) => Object.keys(SAVED_AS).map((way) => [name, way])))(
  '%s reads the same, saved as %s',
  async (name, way) => {
    expect(await linesOf(name, SAVED_AS[way](CLEAN[name]))).toEqual(EXPECTED);
  },
);

test.each([
  ['semicolons', 'dn;cn;title\ncn=Zoë,dc=x;Zoë;a, b\n'],
  ['tabs', 'DN\tcn\ttitle\ncn=Zoë,dc=x\tZoë\ta, b\n'],
  ['a title and empty rows', 'Staff list\n\ndn,cn,title\n,,\n"cn=Zoë,dc=x",Zoë,"a, b"\n\n'],
])('a table with %s reads the same', async (_, text) => {
  expect(await linesOf('a.csv', text)).toEqual(EXPECTED);
});

test('a mapping escapes cells in the DN, adds classes and splits values', async () => {
  const mapping = { columns: ['cn', 'mail', ''], dnPattern: 'cn={Name},dc=x', classes: ['person'], separator: '|' };
  expect(await linesOf('a.csv', 'Name,Mail,Notes\n"Doe, J+",a@x | b@x,secret\n', { mapping })).toEqual([
    'dn: cn=Doe\\, J\\+,dc=x',
    'objectClass: person',
    'cn: Doe, J+',
    'mail: a@x',
    'mail: b@x',
  ]);
});

const entity =
  '<!DOCTYPE dsml [<!ENTITY a "boom">]>\n<dsml><directory-entries><entry dn="cn=&a;"/></directory-entries></dsml>';

test.each([
  ['a.csv', 'dn,cn\n"cn=a",a\n"cn=b,b\n', /Line 3: .*quot/i],
  ['a.csv', 'dn,cn\ncn=a,dc=x,a\n', /Line 2: column 3 has a value but no header/],
  ['a.csv', 'name,mail\na,b\n', /Line 1: the header has no column "dn"/],
  ['a.json', '[\n{"dn": "cn=a", "attributes": {"cn": ["a"]}},\n{"dn": ', /Line 3/],
  ['a.json', `[{"dn": ${'['.repeat(10_000)}`, /more than 16 deep/],
  ['a.xml', entity, /entit/i],
  ['a.xml', `<dsml><directory-entries><entry>${'<attr>'.repeat(10_000)}`, /64/],
  ['a.xlsx', 'PK\x03\x04 and no more', /workbook/i],
  ['a.ldif', 'dn: cn=a\ncn:< http://127.0.0.1:1/a\n', /Line 2: .*file:/],
])('%s, case %#, is refused with its cause', async (name, text, message) => {
  await expect(linesOf(name, text, { allowsFileUrls: true })).rejects.toThrow(message);
});

test('a line past the limit is refused', async () => {
  const text = Buffer.concat([Buffer.from('dn: cn=a\ncn: '), Buffer.alloc(129 * 1024 * 1024, 'a')]);
  await expect(linesOf('a.ldif', text)).rejects.toThrow(/Line 2: .*128/);
});

test('a file: value is read only with consent', async () => {
  const text = `dn: cn=a\ncn:< ${pathToFileURL(scratchFile('value', 'from disk'))}\n`;
  await expect(linesOf('a.ldif', text)).rejects.toThrow('the value is in another file');
  expect(await linesOf('a.ldif', text, { allowsFileUrls: true })).toEqual(['dn: cn=a', 'cn: from disk']);
});

test.each([
  'replace: userPassword\nhunter2',
  'replace: userPassword hunter2',
  'add: userPassword\nhun:ter2',
  'add: userPassword\nuserPassword: a\nhunter2',
])('an error near a password does not quote it: %j', async (lines) => {
  const message = await linesOf('a.ldif', `dn: cn=a\nchangetype: modify\n${lines}\n`).catch((error) => error.message);
  expect(message).toMatch(/^Line \d/);
  expect(message).not.toContain('ter2');
});

test('spaces at the end of a value are kept, with one notice', async () => {
  const notices = [];
  expect(await linesOf('a.ldif', 'dn: cn=a\ncn: a \nsn: b\n  \n', { notice: (text) => notices.push(text) })).toEqual([
    'dn: cn=a',
    `cn:: ${btoa('a ')}`,
    `sn:: ${btoa('b ')}`,
  ]);
  expect(notices).toEqual([expect.stringContaining('line 2')]);
});

test('a modify may have no parts', async () => {
  expect(await linesOf('a.ldif', 'dn: cn=a\nchangetype: modify\n')).toEqual(['dn: cn=a', 'changetype: modify']);
});

test('the editor gets the first error of each record, on its line', () => {
  const problems = ldifProblems('dn: cn=a\nno colon\n\n\ndn: cn=b\ncn: b\n\ndn: cn=c\nchangetype: paint\n');
  expect(problems).toMatchObject([{ line: 2 }, { line: 9, message: expect.stringMatching(/^The change type is not/) }]);
});
