import { readFileSync } from 'node:fs';
import path from 'node:path';
import tls from 'node:tls';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  fingerprintOf,
  issueCertificates,
  issueClientCertificate,
  issueExpiredCertificate,
  KEY_PASSPHRASE,
} from '../../../e2e/servers/certificates.ts';
import { hasIpv6Loopback } from '../../../e2e/servers/ipv6.ts';
import { listenOnLoopback, serveOnLoopback } from '../../../e2e/servers/loopback.ts';
import { ASA, PEOPLE } from '../../../e2e/servers/names.ts';
import { type OpenLdap, startOpenLdap } from '../../../e2e/servers/openldap.ts';
import { reservePort } from '../../../e2e/servers/ports.ts';
import { startRelay } from '../../../e2e/servers/relay.ts';
import { WITH_SASL } from '../../../e2e/servers/sasl-options.ts';
import { resultMessage } from '../../../e2e/servers/scripted.ts';
import { ADMIN } from '../../../e2e/servers/slapd-config.ts';
import { COMPANY_PASSWORD } from '../../sample/company.ts';
import { eventually, profileFor, scratchFolder, startSession, storedText } from '../../session.test-support.ts';
import { collect, failureOf, forThisTest, open } from '../directory.test-support.ts';
import { caOf, identityOn, keyFile, keyPathsIn, questionOf, refusalOf, signedIn } from './sign-in.test-support.ts';

let server: OpenLdap;
let fingerprint: string;
beforeAll(async () => {
  server = await startOpenLdap({ ...WITH_SASL, hasIpv6: hasIpv6Loopback(), certificateNames: 'IP:127.0.0.1,IP:::1' });
  issueClientCertificate(server.folder);
  fingerprint = fingerprintOf(path.join(server.folder, 'server.pem'));
});
afterAll(() => server.stop());

const addressOf = (url) => url.replace(/.*\//, '');
const withClient = (certificate, key, keyPassphrase) => ({
  ca: caOf(server),
  bindDn: '',
  sasl: { mechanism: 'EXTERNAL' },
  clientCertificate: { certificate: keyFile(certificate), key: key && keyFile(key) },
  keyPaths: keyPathsIn(server.folder, certificate, key ?? certificate),
  keyPassphrase,
});

describe("a server's certificate", () => {
  test('is shown with all its faults, and trusted once or pinned', async () => {
    const { api, home } = startSession();
    await api.saveProfile({ profile: profileFor(`ldap://localhost:${server.port}`, { startTls: true }) });
    const connect = (...trusted) => api.connect({ profileId: 'test', password: ADMIN.password, trusted });
    const question = await connect();
    expect(question).toMatchObject({
      kind: 'needs-trust',
      fingerprint,
      faults: [expect.stringContaining('no known authority'), expect.stringContaining('another name')],
      chain: [
        { subject: 'CN=lkup-test', issuer: 'CN=lkup-test-ca', names: ['IP Address:127.0.0.1', expect.any(String)] },
        { subject: 'CN=lkup-test-ca' },
      ],
    });
    expect((await connect({ ...question, fingerprint: 'AA', isPinned: false })).kind).toBe('needs-trust');
    expect((await connect({ ...question, isPinned: false })).value.link.tls).toMatchObject({
      trust: 'once',
      protocol: 'TLSv1.3',
      cipher: expect.stringMatching(/^TLS_/),
    });
    expect(storedText(home)).not.toContain(fingerprint);
    expect((await connect()).kind).toBe('needs-trust');
    await connect({ ...question, isPinned: true });
    const later = await startSession(home).api.connect({ profileId: 'test', password: ADMIN.password });
    expect(later.value.link.tls.trust).toBe('pin');
  });

  test('that differs from the pin stops the sign-in, whoever else vouches for it', async () => {
    const { api } = startSession();
    const [address, old] = [addressOf(server.ldapsUrl), fingerprintOf(server.caFile)];
    const settings = { ca: caOf(server), pins: { [address]: old } };
    await api.saveProfile({ profile: profileFor(server.ldapsUrl, settings) });
    const trusted = [{ subject: 'certificate', address, fingerprint, isPinned: true }];
    expect(await api.connect({ profileId: 'test', password: ADMIN.password, trusted })).toMatchObject({
      fingerprint,
      expected: { fingerprints: [old] },
    });
    expect(await refusalOf(server.ldapsUrl, settings)).toContain(
      `has changed, so lkup did not sign in. Pinned: ${old}. Now: ${fingerprint}.`,
    );
  });

  test('that is forged does not pass for an expired one of the real authority', async () => {
    const [real, forged] = [scratchFolder(), scratchFolder()];
    const [realCa, forgedCa] = [real, forged].map((folder) => issueCertificates(folder).caFile);
    const shown = async (folder, ...chain) => {
      const { key, cert } = issueExpiredCertificate(folder);
      const listener = tls.createServer({ key, cert: cert + chain.map((file) => readFileSync(file)).join('') });
      onTestFinished(() => void listener.close());
      const url = `ldaps://127.0.0.1:${await listenOnLoopback(listener)}`;
      const question = await questionOf(url, { ca: caOf({ caFile: realCa }) });
      return [question.faults.join(' '), ...question.chain.slice(1).map((each) => each.fingerprint)];
    };
    expect(await shown(real)).toEqual([
      expect.stringMatching(/^The certificate of \S+ has expired\.$/),
      fingerprintOf(realCa),
    ]);
    const bothFaults = expect.stringMatching(/no known authority.* has expired/);
    expect(await shown(forged, forgedCa)).toEqual([bothFaults, fingerprintOf(forgedCa)]);
    expect(await shown(forged, realCa)).toEqual([bothFaults]);
  });

  test('must be trusted before a password or a client certificate goes there', async () => {
    const [cert, key] = ['server.pem', 'server.key'].map((name) => readFileSync(path.join(server.folder, name)));
    const received = [];
    let closed = 0;
    const listener = tls.createServer({ cert, key, requestCert: true, rejectUnauthorized: false }, (socket) => {
      if (socket.getPeerCertificate().raw) received.push('certificate');
      socket.on('error', () => undefined).on('data', () => received.push('data') && socket.destroy());
    });
    listener.on('connection', (socket) => socket.on('close', () => closed++));
    onTestFinished(() => void listener.close());
    const url = `ldaps://127.0.0.1:${await listenOnLoopback(listener)}`;
    const settings = { ...withClient('client.pem', 'client.key'), sasl: undefined, bindDn: ADMIN.dn };
    expect((await questionOf(url, { ...settings, ca: undefined })).kind).toBe('needs-trust');
    await eventually(() => closed).toBe(1);
    expect(received).toEqual([]);
    await failureOf(open(url, settings));
    expect(received).toEqual(['certificate', 'data']);
  });
});

describe('a client certificate', () => {
  test.each([
    ['client.pem', 'client.key', undefined],
    ['client.pem', 'locked.key', KEY_PASSPHRASE],
    ['client.p12', undefined, KEY_PASSPHRASE],
  ])('in %s with %s signs in with EXTERNAL', async (certificate, key, passphrase) => {
    const settings = { ...withClient(certificate, key, passphrase), startTls: true };
    expect((await identityOn(server.url, settings)).toLowerCase()).toBe(`dn:${ASA}`.toLowerCase());
    if (!passphrase) return;
    const owner = key ?? certificate;
    expect(await questionOf(server.url, { ...settings, keyPassphrase: undefined })).toMatchObject({
      owner,
      problem: undefined,
    });
    expect(await refusalOf(server.url, { ...settings, keyPassphrase: 'no' })).toBe(
      `The passphrase for ${owner} is wrong.`,
    );
  });

  test.each([
    ['client.pem', 'ca.key', 'The key in ca.key does not belong to client.pem.'],
    ['client.pem', undefined, 'client.pem does not hold a private key.'],
    ['client.key', 'client.key', 'client.key does not hold a certificate.'],
    ['client.pem', 'gone.key', 'gone.key cannot be read'],
  ])('in %s with %s is refused', async (certificate, key, cause) => {
    expect(await refusalOf(server.ldapsUrl, withClient(certificate, key))).toContain(cause);
  });

  test('is named as the likely cause when the server demands one', async () => {
    const strict = await forThisTest(startOpenLdap({ ...WITH_SASL, clientCertificates: 'demand' }));
    issueClientCertificate(strict.folder);
    expect(await refusalOf(strict.ldapsUrl, { ca: caOf(strict) })).toMatch(/may demand a client certificate/);
    const own = { ca: caOf(strict), keyPaths: keyPathsIn(strict.folder, 'client.pem', 'client.key') };
    const directory = await open(strict.ldapsUrl, { ...withClient('client.pem', 'client.key'), ...own });
    expect(await directory.checkPassword(ASA, COMPANY_PASSWORD)).toEqual([]);
  });
});

test('IPv6, with the address checked against the certificate', async ({ skip }) => {
  skip(!hasIpv6Loopback(), 'This machine has no ::1.');
  const { links } = await signedIn(`ldap://[::1]:${server.port}`, { startTls: true, ca: caOf(server) });
  expect(links).toMatchObject([{ url: `ldap://[::1]:${server.port}`, tls: { trust: 'ca-file' } }]);
});

describe('several hosts', () => {
  const relays = () => Promise.all([0, 1].map(() => forThisTest(startRelay(server.port))));
  const deadUrl = async () => `ldap://127.0.0.1:${await reservePort()}`;

  test('are tried in order, past those that are down, hang up or stay silent', async () => {
    const [second, third] = await relays();
    const curt = await forThisTest(serveOnLoopback((socket) => socket.destroy()));
    const silent = await forThisTest(serveOnLoopback(() => undefined));
    const settings = { startTls: true, ca: caOf(server) };
    const { directory, links } = await signedIn(await deadUrl(), {
      ...settings,
      fallbackUrls: [curt.url, second.url, third.url],
    });
    expect((await collect(directory, ASA)).dns).toEqual([ASA]);
    expect([links[0].url, second.sent.length, third.sent.length]).toEqual([second.url, 2, 0]);
    expect(
      await refusalOf(silent.url, { ...settings, connectTimeoutMs: 200, fallbackUrls: [await deadUrl()] }),
    ).toMatch(/^None of the 2 hosts could be reached\. .* 0\.2 seconds\./);
  });

  test('are tried past one that breaks off the TLS handshake or the bind, or is not ready', async () => {
    const curt = await forThisTest(serveOnLoopback((socket) => socket.once('data', () => socket.destroy())));
    const starting = await forThisTest(
      serveOnLoopback((socket) => socket.once('data', () => socket.write(resultMessage(1, 0x61, 52)))),
    );
    const reached = async (url, ...fallbackUrls) =>
      (await signedIn(url, { ca: caOf(server), fallbackUrls })).links[0].url;
    expect(await reached(`ldaps://127.0.0.1:${curt.port}`, server.ldapsUrl)).toBe(server.ldapsUrl);
    expect(await reached(curt.url, starting.url, server.url)).toBe(server.url);
  });

  test('are not tried after a wrong password or a bad certificate', async () => {
    const [first, second] = await relays();
    expect(await refusalOf(first.url, { fallbackUrls: [second.url], password: 'wrong' })).toMatch(/password is wrong/);
    expect(await refusalOf(first.url, { fallbackUrls: [second.url], startTls: true })).toMatch(/is not trusted/);
    expect(second.sent).toEqual([]);
  });

  test('take over from one that was kept alive, with TLS and the bind redone', async () => {
    const [first, second] = await relays();
    const states = [];
    const settings = { startTls: true, ca: caOf(server), fallbackUrls: [second.url], keepAliveMs: 20 };
    const directory = await open(first.url, settings, { linkChanged: (problem) => states.push(problem?.kind) });
    const sentBeforeIdling = first.sent[0].length;
    await eventually(() => first.sent[0].length).toBeGreaterThan(sentBeforeIdling + 2);
    first.close();
    await eventually(() => states).toEqual(['connection']);
    const { entries } = await collect(directory, PEOPLE, { filter: '(uid=abergstrom)', attributes: ['userPassword'] });
    expect(entries[0].attributes).toHaveLength(1);
    expect(Buffer.concat(second.sent.flat()).includes(ADMIN.password)).toBe(false);
  });
});
