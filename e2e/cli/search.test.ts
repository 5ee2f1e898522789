import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ProfileStore } from '../../electron/profiles/profile-store.ts';
import { entryOf } from '../../electron/sample/company.ts';
import { profileFor, scratchFolder } from '../../electron/session.test-support.ts';
import { SCHEMA_KINDS } from '../../shared/schema/definition.ts';
import { readPrintedLdif } from '../servers/ldap-tools.ts';
import { ASA, BASE, GROUPS, HOSTS, ODDITIES, PEOPLE, UNKNOWN_HOST } from '../servers/names.ts';
import { type OpenLdap, startOpenLdap } from '../servers/openldap.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { AS_ADMIN, lkup, spawnLkup } from './lkup.test-support.ts';

let server: OpenLdap;
beforeAll(async () => {
  const referral = entryOf(`ou=Away,${GROUPS}`, {
    objectClass: ['referral', 'extensibleObject'],
    ou: 'Away',
    ref: 'ldap://away.invalid/o=x',
  });
  server = await startOpenLdap({ entries: [referral] });
});
afterAll(() => server.stop());

const search = (...args) => lkup(['search', server.url, ...AS_ADMIN, ...args]);
/** Sorted, because OpenLDAP orders a paged result differently. */
const exact = (entries) =>
  JSON.stringify(
    entries.toSorted((a, b) => (a.dn < b.dn ? -1 : 1)),
    (_, value) => (value?.type === 'Buffer' ? Buffer.from(value.data).toString('hex') : value),
  );
const dnsOf = ({ stdout }) => readPrintedLdif(stdout).map(({ dn }) => dn);

test.each([
  [BASE, '(objectClass=*)', '*', '+'],
  [ODDITIES, '(objectClass=*)'],
  [`cn=Smith\\, John,${ODDITIES}`, '-s', 'base', 'cn', 'sn'],
  [`uid=twonames+cn=Two names,${ODDITIES}`, '(sn=*)'],
  [`cn=営業部 🚀,${ODDITIES}`, '(sn=*)'],
  [BASE, '-s', 'one', '1.1'],
  [HOSTS, '-s', 'children', 'cn=web1*'],
  [ODDITIES, '-a', 'always', '(uid=abergstrom)'],
  ['', '-s', 'base', '+'],
  ...[
    '(cn=Åsa*)',
    '(cn=\\c3\\85sa*)',
    '(cn=*中村*)',
    '(cn=a\\28b\\29\\2a)',
    '(cn=*\\5c*)',
    '(cn=*a*e*r)',
    '(sn;lang-de=Seltsam)',
    '(2.5.4.4=jensen)',
    '(sn~=Jenson)',
    '(&(uidNumber>=10010)(uidNumber<=10020)(!(title=*engineer*)))',
    '(|(uid=ajensen)(&(objectClass=device)(cn=db*)))',
    '(&)',
    '(cn:caseExactMatch:=R+D)',
    '(ou:dn:=Hosts)',
    '(description=\\ef\\bb\\bfmark)',
    `(member=${ASA})`,
  ].map((filter) => [BASE, filter, 'cn', 'jpegPhoto']),
])('gives the same entries and bytes as ldapsearch -b %j %s', async (base, ...args) => {
  const theirs = server.tools.search(base, ...args);
  const ours = await search('-b', base, ...args);
  expect([ours.status, theirs.length > 0]).toEqual([0, true]);
  expect(exact(readPrintedLdif(ours.stdout))).toBe(exact(theirs));
});

test("a URL's parts, and the defaults where it has none", async () => {
  expect(dnsOf(await lkup(['search', `${server.url}/${HOSTS}`]))).toHaveLength(25);
  expect(dnsOf(await lkup(['search', `${server.url}/${HOSTS}?cn`]))).toEqual([HOSTS]);
  expect(dnsOf(await lkup(['search', `${server.url}/?%2B`]))).toEqual(['']);
  expect((await lkup(['search', `${server.url}/${PEOPLE}?sn?one?(uid=ajensen)`])).stdout).toBe(
    `version: 1\n\ndn: uid=ajensen,${PEOPLE}\nsn: Jensen\n\n`,
  );
  expect(await search('(uid=ajensen)')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('sn: Jensen'),
    stderr: 'lkup: Referral not followed: ldap://away.invalid/o=x??sub\n',
  });
});

test('a saved server, StartTLS, a CA file and a password file', async () => {
  const home = scratchFolder();
  await new ProfileStore(home).save(profileFor(server.url, { base: ASA }));
  writeFileSync(path.join(home, 'password'), `${ADMIN.password}\r\n\r\n`);
  const result = await lkup(
    ['search', 'test', '-ZZ', '--ca-file', server.caFile, '-y', path.join(home, 'password'), 'userPassword'],
    home,
  );
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('userPassword: {SSHA}'), stderr: '' });
});

test('an incomplete result is printed, says so, and never replaces a file', async () => {
  const printed = await search('-b', PEOPLE, '-z', '7');
  expect([printed.status, dnsOf(printed).length]).toEqual([4, 7]);
  expect(printed.stderr).toContain('incomplete after 7 entries. The size limit was reached');
  const file = path.join(scratchFolder(), 'out.ldif');
  await search('-b', HOSTS, '-o', file);
  await search('-b', PEOPLE, '-z', '7', '-o', file);
  await search('-b', `ou=No,${BASE}`, '-o', file);
  expect(readdirSync(path.dirname(file))).toEqual(['out.ldif', 'out.ldif.incomplete']);
  expect(readPrintedLdif(readFileSync(file, 'utf8'))).toHaveLength(25);
});

test.each([
  [2, 'filter is not valid at character 6', () => search('(cn=a')],
  [2, 'DN is not valid', () => search('-b', 'a,b')],
  [2, 'Allowed choices', () => search('-s', 'deep')],
  [2, 'not an attribute name', () => search('(cn=a)', '(sn=b)')],
  [2, 'not an LDAP URL, a saved server or a file', () => lkup(['search', 'nowhere'])],
  [2, 'does not hold a certificate', () => search('--ca-file', import.meta.filename)],
  [2, 'no such file or folder', () => search('-o', path.join(scratchFolder(), 'no/such.ldif'))],
  [2, 'password is empty', () => lkup(['search', server.url, '-D', ADMIN.dn, '-w', ''])],
  [2, 'no terminal to ask on', () => lkup(['search', server.url, '-D', ADMIN.dn])],
  [3, 'password is wrong', () => lkup(['search', server.url, '-D', ADMIN.dn, '-w', 'hunter2'])],
  [3, `nearest entry that exists is ${BASE}`, () => search('-b', `ou=No,${BASE}`)],
  [3, 'is not trusted', () => search('-ZZ')],
  [3, 'crosses the network in clear', () => lkup(['search', `ldap://${UNKNOWN_HOST}`, ...AS_ADMIN])],
])('exits %i with "%s"', async (status, cause, run) => {
  const result = await run();
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringContaining(cause) });
  expect(result.stderr).not.toMatch(/hunter2|\n\s+at /);
});

test('a reader that leaves early is no error', async () => {
  const child = spawnLkup(['search', `${server.url}/${PEOPLE}`]);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

test('prints the schema as the server has it', async () => {
  const [theirs] = server.tools.search('cn=Subschema', '-s', 'base', ...SCHEMA_KINDS);
  const [ours] = readPrintedLdif((await lkup(['schema', server.url])).stdout);
  const json = JSON.parse((await lkup(['schema', server.url, '--format', 'json'])).stdout);
  expect(Object.keys(json)).toEqual([...SCHEMA_KINDS, 'warnings']);
  expect(json.objectClasses.length).toBeGreaterThan(70);
  for (const kind of SCHEMA_KINDS) {
    const definitions = theirs.attributes[kind]?.map(String) ?? [];
    expect([ours.attributes[kind]?.map(String) ?? [], json[kind].map(({ raw }) => raw)]).toEqual([
      definitions,
      definitions,
    ]);
  }
});

test.runIf(process.platform === 'linux')('with no display, lkup says so and serves browser mode', async () => {
  const child = spawnLkup([]);
  const [[url], [notice]] = await Promise.all([once(child.stdout, 'data'), once(child.stderr, 'data')]);
  const { status } = await fetch(`${url}`.trim());
  child.kill();
  expect([`${notice}`, status, await once(child, 'close')]).toEqual([
    'lkup: There is no display, so lkup is served to your browser.\n',
    200,
    [0, null],
  ]);
});
