import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { issueClientCertificate } from '../../../e2e/servers/certificates.ts';
import { CROWD, crowd } from '../../../e2e/servers/crowd.ts';
import { startGateway } from '../../../e2e/servers/gateway.ts';
import { startOpenLdap } from '../../../e2e/servers/openldap.ts';
import { POLICY_DN, policyLdif, WITH_PPOLICY } from '../../../e2e/servers/password-policies.ts';
import { reservePort } from '../../../e2e/servers/ports.ts';
import { ADMIN } from '../../../e2e/servers/slapd-config.ts';
import { textsOf } from '../../../shared/ldap/entry.ts';
import { EVERY_ENTRY, equals } from '../../../shared/ldap/filter.ts';
import { STOPPED } from '../../../shared/ldap/search.ts';
import { PolicyReader } from '../../accounts/policy-reader.ts';
import { shellCommand } from '../../log/shell-command.ts';
import { COMPANY_BASE } from '../../sample/company.ts';
import { connectedSession, eventually, profileFor, replace } from '../../session.test-support.ts';
import { collect, failureOf, forThisTest, open } from '../directory.test-support.ts';

const LAB = `ou=Lab,${COMPANY_BASE}`;
const KIM = { bindDn: `cn=Kim: Å,${LAB}`, password: 'pass:wörd' };
const base64 = (text) => Buffer.from(text).toString('base64');
const person = (cn, more = '') => `dn:: ${base64(`cn=${cn},${LAB}`)}\nobjectClass: inetOrgPerson\nsn: Lab\n${more}\n`;

let server: Awaited<ReturnType<typeof startOpenLdap>>;
beforeAll(async () => {
  server = await startOpenLdap({ ...WITH_PPOLICY, entries: crowd(1100) });
  server.tools.modify(policyLdif(POLICY_DN, 'pwdLockout: TRUE'));
  server.tools.modify(
    `dn: ${LAB}\nobjectClass: organizationalUnit\n\n${person('Kim: Å', `userPassword:: ${base64(KIM.password)}\n`)}${person('Lee')}`,
  );
});
afterAll(() => server.stop());

const gatewayWith = (options) => forThisTest(startGateway(server.url, options));
const openWith = async (options, settings, observer) => open((await gatewayWith(options)).url, settings, observer);
const retitle = (dn, title) => ({
  kind: 'modify',
  dn,
  modifications: [{ operation: 'replace', description: 'title', values: [Buffer.from(title)] }],
});

test('finds what LDAP finds, with every kind of filter and scope', async () => {
  const [direct, through] = [await open(server.url), await openWith()];
  const filters = [
    '(&(uid=user1*1*1)(!(sn=Family111)))',
    '(|(cn=*son 77)(sn~=Famly)(cn=Kim: Å)(cn=<&">))',
    '(&(uid=user5)(createTimestamp>=20000101000000Z)(createTimestamp<=29990101000000Z))',
    '(cn:caseExactMatch:=Lee)',
    '(ou:dn:=Lab)',
    '(&(:caseIgnoreMatch:=lee)(&))',
    '(jpegPhoto=*)',
  ];
  const queries = [
    ...filters.map((filter) => [COMPANY_BASE, { filter, sizeLimit: 8 }]),
    ...[0, 1, 2].map((sizeLimit) => [LAB, { scope: 'children', sizeLimit }]),
  ];
  for (const [base, query] of queries) {
    const [expected, got] = [await collect(direct, base, query), await collect(through, base, query)];
    expect(expected.dns.length, query.filter).toBeGreaterThan(0);
    expect(JSON.stringify(got), query.filter).toBe(JSON.stringify(expected));
  }
});

test.each([
  ['keeps its connection', { keepsConnection: true }, 2],
  ['has sessions', { hasSessions: true }, 6],
  ['connects anew each time', {}, 4],
])('a gateway that %s gives each entry of a long result once', async (_, options, requests) => {
  const gateway = await gatewayWith(options);
  const directory = await open(gateway.url);
  gateway.requests.length = 0;
  const { dns, incomplete } = await collect(directory, CROWD, { attributes: ['1.1'] });
  expect([dns.length, new Set(dns).size, incomplete]).toEqual([1101, 1101, undefined]);
  await eventually(() => gateway.requests.length).toBe(requests);
});

test('where neither paging nor one request gives all, the result says so', async () => {
  const { dns, incomplete } = await collect(
    await openWith({}, { ...KIM, password: new TextEncoder().encode(KIM.password) }),
    CROWD,
    { attributes: ['1.1'] },
  );
  expect([dns.length >= 1000, new Set(dns).size]).toEqual([true, dns.length]);
  expect(incomplete).toMatchObject({ resultCode: 4, advice: expect.stringContaining('cannot continue a paged') });
});

test('a first page whose cookie the gateway drops does not pass for the whole', async () => {
  const gateway = await gatewayWith();
  gateway.intercept = async (_, response, carryOut) =>
    response.end((await carryOut()).replace(/<d:control .*?<\/d:control>/g, ''));
  const { dns, incomplete } = await collect(await open(gateway.url), CROWD, { attributes: ['1.1'] });
  expect([dns.length, incomplete]).toEqual([1101, undefined]);
});

test('a search stops, and the next one works', async () => {
  const directory = await openWith();
  const stopper = new AbortController();
  let count = 0;
  const sink = (batch) => {
    count += batch.length;
    stopper.abort();
  };
  const query = { base: CROWD, scope: 'sub', filter: EVERY_ENTRY, attributes: [] };
  expect((await directory.search(query, sink, stopper.signal)).incomplete).toBe(STOPPED);
  expect(count).toBeLessThan(1000);
  expect((await collect(directory, LAB, { scope: 'base' })).dns).toEqual([LAB]);
});

test('controls reach the server, and none that matters is lost on the way', async () => {
  const [lee, untrue] = [`cn=Lee,${LAB}`, equals('sn', 'other')];
  const passing = await openWith();
  expect(passing.capabilities.assertion).toBe(true);
  expect(await failureOf(passing.apply(retitle(lee, 'No'), untrue))).toMatchObject({ resultCode: 122 });
  const controls = [{ oid: '1.2.826.0.1.3344810.2.3', critical: true, value: Buffer.from('30048702736e', 'hex') }];
  const [matched] = (await collect(passing, lee, { controls })).entries;
  expect([textsOf(matched, 'sn'), textsOf(matched, 'cn')]).toEqual([['Lab'], []]);

  let warnings = [];
  const dropping = await openWith({ dropsControls: true }, KIM, { signedIn: (facts) => ({ warnings } = facts) });
  expect([dropping.capabilities.assertion, warnings]).toEqual([false, [expect.stringContaining('no controls')]]);
  const refusal = { kind: 'server', message: expect.stringContaining('passes on no controls') };
  expect(await failureOf(dropping.apply(retitle(KIM.bindDn, 'No'), untrue))).toMatchObject(refusal);
  expect(await dropping.rehearse(retitle(KIM.bindDn, 'No'))).toBe(false);
  expect((await collect(dropping, LAB, { sort: [{ attribute: 'cn' }] })).incomplete).toMatchObject(refusal);
  expect((await collect(dropping, CROWD, { attributes: ['1.1'] })).incomplete).toMatchObject({ resultCode: 4 });
  expect(await new PolicyReader(dropping).policyOf({ dn: lee, attributes: [] })).toMatchObject({ locks: true });
  expect(server.tools.search(LAB, '(title=No)')).toEqual([]);
});

test('a gateway that takes no * and + still gives whole entries', async () => {
  const names = async (directory) =>
    (await directory.read(KIM.bindDn, ['*', '+'])).attributes.map(({ description }) => description);
  const [direct, strict] = [await open(server.url), await openWith({ isStrict: true })];
  expect(await names(strict)).toEqual(await names(direct));
  expect(textsOf(strict.rootDse, 'objectClass')).toContain('OpenLDAProotDSE');
});

test('signs in, acts for another, and checks and changes passwords', async () => {
  const gateway = await gatewayWith();
  expect(await failureOf(open(gateway.url, { password: 'wrong' }))).toMatchObject({ resultCode: 49 });
  expect(await failureOf(open(gateway.url, { password: '' }))).toMatchObject({ kind: 'input' });
  expect(gateway.requests).toHaveLength(1);
  expect((await failureOf(open(gateway.url, { ...KIM, proxyAs: `dn:${ADMIN.dn}` }))).message).toMatch(
    'does not let you act as',
  );

  let whoAmI = () => undefined;
  const signedIn = (_, ask) => (whoAmI = ask);
  const proxied = await open(gateway.url, { proxyAs: `dn:cn=Lee,${LAB}` }, { signedIn });
  expect((await whoAmI()).identity).toBe(`dn:cn=lee,${LAB.toLowerCase()}`);
  expect(await failureOf(proxied.apply(retitle(KIM.bindDn, 'No')))).toMatchObject({ resultCode: 50 });
  expect(await proxied.checkPassword(KIM.bindDn, KIM.password)).toEqual([]);
  expect(await failureOf(proxied.checkPassword(KIM.bindDn, 'wrong'))).toMatchObject({ resultCode: 49 });
  const modifications = [{ operation: 'replace', description: 'userPassword', values: [Buffer.from('fresh')] }];
  await proxied.apply({ kind: 'modify', dn: `cn=Lee,${LAB}`, modifications, isPasswordModify: true });
  expect(server.tools.bind(`cn=Lee,${LAB}`, 'fresh')).toBe(0);

  // A password that has stopped working is not tried again.
  const lee = await open(gateway.url, { bindDn: `cn=Lee,${LAB}`, password: 'fresh' });
  server.tools.modify(`dn: cn=Lee,${LAB}\nchangetype: modify\ndelete: userPassword\n`);
  gateway.requests.length = 0;
  for (const _ of [1, 2]) expect(await failureOf(lee.read(LAB, []))).toMatchObject({ resultCode: 49 });
  expect(gateway.requests).toHaveLength(1);
});

test('https checks the certificate before it sends anything, shows its own, and tries further hosts', async () => {
  issueClientCertificate(server.folder);
  const gateway = await gatewayWith({ certificateFolder: server.folder, demandsClientCertificate: true });
  const own = {
    clientCertificate: { certificate: { id: 'c', name: 'c' }, key: { id: 'k', name: 'k' } },
    keyPaths: { c: path.join(server.folder, 'client.pem'), k: path.join(server.folder, 'client.key') },
  };
  const ca = { name: 'ca.pem', pem: readFileSync(server.caFile, 'utf8') };
  expect(await failureOf(open(gateway.url, own))).toMatchObject({ kind: 'connection' });
  expect((await failureOf(open(gateway.url, { ca }))).advice).toMatch('client certificate');
  expect(gateway.requests).toEqual([]);
  let link = {};
  const settings = { ...own, ca, fallbackUrls: [gateway.url] };
  await open(`https://127.0.0.1:${await reservePort()}/dsml`, settings, { signedIn: (facts) => (link = facts) });
  expect(link).toMatchObject({ url: gateway.url, tls: { trust: 'ca-file' } });
});

test('a set is applied and undone, byte for byte', async () => {
  const odd = [' edge ', 'a\r\nb\tc', '<&>"]]>', 'bell\x07', '\ufeffÅ😀\u0085'];
  const photo = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  server.tools.modify(
    person('Gone', `jpegPhoto:: ${base64(photo)}\n${odd.map((text) => `description:: ${base64(text)}\n`).join('')}`),
  );
  const before = server.tools.dump(LAB);
  const session = await connectedSession((await gatewayWith()).url);
  await session.edit(KIM.bindDn, replace('description', ...odd), replace('jpegPhoto', photo));
  await session.rename(`cn=Lee,${LAB}`, 'cn=L\te\\"e \\<&\\>', LAB);
  await session.remove(`cn=Gone,${LAB}`);
  const set = await session.apply();
  const { attributes } = server.tools.read(KIM.bindDn);
  expect([attributes.description.map(String), attributes.jpegPhoto]).toEqual([odd, [photo]]);
  expect(
    server.tools
      .search(LAB, '(sn=Lab)')
      .flatMap((entry) => entry.attributes.cn.map(String))
      .sort(),
  ).toEqual(['Kim: Å', 'L\te"e <&>']);
  await session.undo(set);
  expect(server.tools.dump(LAB)).toEqual(before);
  expect(JSON.parse(readFileSync(path.join(session.home, 'profiles/test.json'), 'utf8')).formatVersion).toBe(3);
});

test('a write whose answer is lost is sent once, and its outcome is read from the directory or left open', async () => {
  const gateway = await gatewayWith();
  const session = await connectedSession(gateway.url);
  await session.edit(KIM.bindDn, replace('title', 'Lost'));
  gateway.intercept = (body, response, carryOut) =>
    body.includes('<modifyRequest') && carryOut().then(() => response.destroy());
  expect(await session.apply()).toMatchObject({ state: 'applied', applied: 1, unknown: 0 });
  expect(gateway.requests.filter((body) => body.includes('<modifyRequest'))).toHaveLength(1);
  expect(server.tools.texts(KIM.bindDn, 'title')).toEqual(['Lost']);

  await session.edit(KIM.bindDn, replace('title', 'In doubt'));
  let isDown = false;
  gateway.intercept = (body, response) => {
    isDown ||= body.includes('<modifyRequest');
    return isDown && response.writeHead(504).end();
  };
  expect(await session.apply()).toMatchObject({ state: 'interrupted', failure: { kind: 'connection' } });
});

test("the log's command does the same with curl", async () => {
  const profile = profileFor((await gatewayWith()).url, { bindDn: '' });
  const query = { base: LAB, scope: 'one', filter: equals('cn', 'Kim: Å'), attributes: ['sn'] };
  const command = await shellCommand(profile, { operation: { kind: 'search', query }, withheld: [] });
  expect((await promisify(execFile)('sh', ['-c', command])).stdout).toMatch(`dn='${KIM.bindDn}'`);
  const write = { kind: 'write', change: retitle(LAB, 'x') };
  await expect(shellCommand(profile, { operation: write, withheld: ['userPassword'] })).rejects.toThrow(
    'held a password',
  );
});
