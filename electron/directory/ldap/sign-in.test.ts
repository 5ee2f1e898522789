import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveOnLoopback } from '../../../e2e/servers/loopback.ts';
import { ASA, PEOPLE, UNKNOWN_HOST } from '../../../e2e/servers/names.ts';
import { type OpenLdap, startOpenLdap } from '../../../e2e/servers/openldap.ts';
import { reservePort } from '../../../e2e/servers/ports.ts';
import { startRelay } from '../../../e2e/servers/relay.ts';
import { ADMIN } from '../../../e2e/servers/slapd-config.ts';
import { COMPANY_PASSWORD } from '../../sample/company.ts';
import { collect, failureOf, forThisTest, open } from '../directory.test-support.ts';
import { caOf, refusalOf } from './sign-in.test-support.ts';

let server: OpenLdap;
beforeAll(async () => {
  server = await startOpenLdap({ certificateNames: 'IP:127.0.0.1' });
});
afterAll(() => server.stop());

/** Only a signed-in user can read it. */
const readsPassword = async (directory) => (await directory.read(ASA, ['userPassword'])).attributes.length === 1;

test('LDAPS and StartTLS check the address against the certificate', async () => {
  expect(await readsPassword(await open(server.ldapsUrl, { ca: caOf(server) }))).toBe(true);
  expect(await readsPassword(await open(server.url, { ca: caOf(server), startTls: true }))).toBe(true);
  const other = await forThisTest(startOpenLdap({ certificateNames: 'DNS:localhost' }));
  expect(await refusalOf(other.url, { ca: caOf(other), startTls: true })).toMatch(
    /is for another name \(DNS:localhost\)/,
  );
  expect(await refusalOf(server.ldapsUrl, { ca: caOf(other) })).toMatch(/is not trusted/);
});

test('names the host in the TLS hello', async () => {
  const relay = await forThisTest(startRelay(server.port));
  await failureOf(open(`ldap://localhost:${relay.port}`, { startTls: true }));
  expect(relay.sent[0][1].includes('localhost')).toBe(true);
});

test('each failure names its cause and the next step', async () => {
  expect(await refusalOf(server.url, { password: 'wrong' })).toBe(
    'The bind DN or password is wrong (result 49). Check both and try again.',
  );
  expect(await refusalOf(server.url, { password: '' })).toMatch(/^The password is empty\. Enter it/);
  expect(await refusalOf(`ldap://${UNKNOWN_HOST}`)).toMatch(/was not found\. Check its spelling/);
  expect(await refusalOf(`ldap://127.0.0.1:${await reservePort()}`)).toMatch(
    /^Nothing is listening at .* Check the port/,
  );
  expect(await refusalOf(server.url, { startTls: true })).toMatch(/is not trusted.* CA file/);
  expect(await refusalOf(server.url.replace('ldap:', 'ldaps:'))).toMatch(
    /TLS handshake .* failed .* encryption setting/,
  );
  expect(await refusalOf(server.ldapsUrl.replace('ldaps:', 'ldap:'))).toMatch(/encryption setting/);
});

test.each(['ldap', 'ldaps'])('gives up on a silent %s server', async (scheme) => {
  const silent = await forThisTest(serveOnLoopback(() => undefined));
  expect(await refusalOf(`${scheme}://127.0.0.1:${silent.port}`, { connectTimeoutMs: 200 })).toMatch(/0\.2 seconds/);
});

test('sends nothing more when StartTLS is refused', async () => {
  const plain = await forThisTest(startOpenLdap({ certificateNames: false }));
  const relay = await forThisTest(startRelay(plain.port));
  expect(await refusalOf(relay.url, { startTls: true })).toMatch(/refused StartTLS/);
  expect(relay.sent.flat().map((chunk) => chunk.subarray(9).toString())).toEqual(['1.3.6.1.4.1.1466.20037']);
});

test('a dropped StartTLS link fails its calls, and the next one redoes TLS and the bind', async () => {
  const relay = await forThisTest(startRelay(server.port));
  const states = [];
  const directory = await open(
    relay.url,
    { ca: caOf(server), startTls: true },
    { linkChanged: (problem) => states.push(problem?.kind) },
  );
  relay.onRequest = () => relay.cut() ?? false;
  const failures = await Promise.all([failureOf(directory.read(ASA, [])), failureOf(directory.read(PEOPLE, []))]);
  expect(failures.map(({ message }) => message)).toEqual(
    Array(2).fill(`The connection to 127.0.0.1:${relay.port} was lost.`),
  );
  relay.onRequest = undefined;
  expect(await readsPassword(directory)).toBe(true);
  expect(states).toEqual(['connection', undefined]);
  expect(relay.sent.flat().some((chunk) => chunk.includes(ADMIN.password) || chunk.includes(ASA))).toBe(false);
});

test('a password that has been changed is tried once, and never gives an anonymous result', async () => {
  const dn = `uid=ajensen,${PEOPLE}`;
  const relay = await forThisTest(startRelay(server.port));
  let isDown = false;
  const linkChanged = () => {
    isDown = true;
  };
  const directory = await open(relay.url, { bindDn: dn, password: COMPANY_PASSWORD }, { linkChanged });
  server.tools.modify(`dn: ${dn}\nchangetype: modify\nreplace: userPassword\nuserPassword: other\n`);
  relay.cut();
  await expect.poll(() => isDown).toBe(true);
  for (let time = 0; time < 3; time++)
    expect(await collect(directory, PEOPLE)).toMatchObject({ dns: [], incomplete: { resultCode: 49 } });
  expect(relay.sent).toHaveLength(2);
});
