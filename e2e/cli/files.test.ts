import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { scratchFile } from '../../electron/files/files.test-support.ts';
import { ALUMNI, ANDERS, ASA, BASE, HOSTS } from '../servers/names.ts';
import { startOpenLdap } from '../servers/openldap.ts';
import { AS_ADMIN, lkup } from './lkup.test-support.ts';

const server = (options) => forThisTest(startOpenLdap(options));

async function exported({ url }, format) {
  const file = scratchFile(`company.${format}`);
  expect(await lkup(['search', url, ...AS_ADMIN, '-b', BASE, '--format', format, '-o', file])).toMatchObject({
    status: 0,
  });
  return file;
}

test('our LDIF loads with ldapadd, also where a subtree is older than its parent', async () => {
  const [full, empty] = [await server(), await server({ seed: [] })];
  full.tools.modify(`dn: ou=A\\, B,${BASE}\nobjectClass: organizationalUnit\n`);
  full.tools.modify(
    `dn: ${HOSTS}\nchangetype: modrdn\nnewrdn: ou=Hosts\ndeleteoldrdn: 0\nnewsuperior: ou=A\\, B,${BASE}\n`,
  );
  empty.tools.modify(readFileSync(await exported(full, 'ldif'), 'utf8'));
  expect(empty.tools.dump(BASE)).toEqual(full.tools.dump(BASE));
});

test.each(['json', 'csv', 'xlsx', 'dsml1', 'dsml2'])(
  'a directory exported as %s is applied to an empty server whole',
  async (format) => {
    const [full, empty] = [await server(), await server({ seed: [] })];
    const { status, stderr } = await lkup(['apply', empty.url, await exported(full, format), ...AS_ADMIN]);
    expect(status, stderr).toBe(0);
    expect(empty.tools.dump(BASE)).toEqual(full.tools.dump(BASE));
  },
);

test('applying the diff of A and B to A leaves no difference, on a server and in a file', async () => {
  const [a, b] = [await server(), await server()];
  const file = await exported(a, 'ldif');
  b.tools.modify(
    `dn: ${ASA}\nchangetype: modify\nreplace: title\ntitle: Chief\n-\ndelete: jpegPhoto\n-\nadd: mail\nmail: b@x\n`,
  );
  b.tools.modify(
    `dn: ou=New,${ALUMNI}\nobjectClass: organizationalUnit\n\ndn: cn=Kid,ou=New,${ALUMNI}\nobjectClass: person\nsn: K\n`,
  );
  for (const { dn } of b.tools.search(HOSTS, '1.1').reverse())
    await b.tools.modifyInTurn(`dn:: ${Buffer.from(dn).toString('base64')}\nchangetype: delete`);
  await b.tools.modifyInTurn(`dn: ${ANDERS}\nchangetype: modrdn\nnewrdn: uid=anders\ndeleteoldrdn: 1`);
  for (const source of [a.url, file]) {
    const diff = await lkup(['diff', source, b.url, ...AS_ADMIN]);
    expect(diff.status, diff.stderr).toBe(1);
    const applied = await lkup(['apply', source, '-', ...AS_ADMIN], undefined, diff.stdout);
    expect(applied.status, applied.stderr).toBe(0);
    expect(await lkup(['diff', source, b.url, ...AS_ADMIN, '--no-version-line'])).toMatchObject({
      status: 0,
      stdout: '',
    });
  }
  expect(a.tools.dump(BASE)).toEqual(b.tools.dump(BASE));
});

const TRICKY = 'dn: cn=a,dc=x\nsn: =1+1\ncn: <script>alert(1)</script>\nobjectClass: top\n';

test('text stays text in a page, a CSV file and a workbook', async () => {
  const convert = async (...more) => (await lkup(['convert', '-', '--format', ...more], undefined, TRICKY)).stdout;
  expect(await convert('html')).toMatch(/&(lt|#60);script/);
  expect(await convert('html')).not.toContain('<script');
  expect(await convert('csv')).toContain("'=1+1");
  const file = scratchFile('a.xlsx');
  await convert('xlsx', '-o', file);
  const sheet = Buffer.from(unzipSync(readFileSync(file))['xl/worksheets/sheet1.xml']).toString();
  expect(sheet).toMatch(/t="inlineStr"[^>]*><is><t[^>]*>=1\+1</);
});

test('convert has the LDIF options, and keeps the order and kind of records', async () => {
  const options = ['--wrap', '20', '--no-version-line', '--sort-attributes', '--lower-case-names'];
  expect((await lkup(['convert', '-', ...options], undefined, TRICKY)).stdout.replaceAll('\n ', '|')).toMatch(
    /^dn: cn=a,dc=x\nobjectclass: top\ncn:: .{15}\|.{19}\|.+\nsn: =1\+1\n/,
  );
  const changes = 'version: 1\n\ndn: cn=b\nchangetype: delete\n\ndn: cn=a\nchangetype: add\ncn: a\n\n';
  const json = await lkup(['convert', '-', '--format', 'json'], undefined, changes);
  expect((await lkup(['convert', '-'], undefined, json.stdout)).stdout).toBe(changes);
  expect(await lkup(['convert', '-', '--format', 'csv'], undefined, changes)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Line 3 is a change'),
  });
});

test('a file can be searched', async () => {
  const { stdout } = await lkup(['search', scratchFile('a.ldif', TRICKY), '(SN==1*)', 'sn', '--no-version-line']);
  expect(stdout).toBe('dn: cn=a,dc=x\nsn: =1+1\n\n');
});

test('a column called changeType does not turn an entry into a delete', async () => {
  const { stdout } = await lkup(['convert', scratchFile('a.csv', 'dn,changeType\ncn=a,delete\n')]);
  const json = await lkup(['convert', '-', '--format', 'json'], undefined, stdout);
  expect(JSON.parse(json.stdout)).toEqual([{ dn: 'cn=a', changetype: 'add', attributes: { changeType: ['delete'] } }]);
});

test('diff says when the sides hold different subtrees', async () => {
  const { stderr } = await lkup([
    'diff',
    scratchFile('a.ldif', `dn: dc=x\ndc: x\n\n${TRICKY}`),
    scratchFile('b.ldif', TRICKY),
  ]);
  expect(stderr).toContain('different subtrees: dc=x, and cn=a,dc=x');
});
