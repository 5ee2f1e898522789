import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import ssh2 from 'ssh2';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { KEY_PASSPHRASE } from '../../../../e2e/servers/certificates.ts';
import { startGateway } from '../../../../e2e/servers/gateway.ts';
import { serveOnLoopback } from '../../../../e2e/servers/loopback.ts';
import { ASA, BASE } from '../../../../e2e/servers/names.ts';
import { type OpenLdap, startOpenLdap } from '../../../../e2e/servers/openldap.ts';
import { reservePort } from '../../../../e2e/servers/ports.ts';
import { startRelay } from '../../../../e2e/servers/relay.ts';
import { ADMIN } from '../../../../e2e/servers/slapd-config.ts';
import { type Sshd, sshdObstacle, startAgent, startSshd } from '../../../../e2e/servers/sshd.ts';
import { COMPANY_PASSWORD } from '../../../sample/company.ts';
import { eventually, scratchFolder } from '../../../session.test-support.ts';
import { collect, forThisTest, open } from '../../directory.test-support.ts';
import { caOf, identityOn, keyFile, keyPathsIn, questionOf, refusalOf } from '../sign-in.test-support.ts';
import { keysIn } from './known-hosts.ts';

let server: OpenLdap;
let sshd: Sshd;
let knownHosts: string;
beforeAll(async () => {
  if (sshdObstacle()) return;
  server = await startOpenLdap();
  sshd = await startSshd();
});
afterAll(() => Promise.all([server?.stop(), sshd?.stop()]));
beforeEach(({ skip }) => {
  skip(!!sshdObstacle(), sshdObstacle());
  const home = scratchFolder();
  mkdirSync(path.join(home, '.ssh'));
  knownHosts = path.join(home, '.ssh', 'known_hosts');
  vi.stubEnv('HOME', home).stubEnv('SSH_AUTH_SOCK', '');
});
afterEach(() => vi.unstubAllEnvs());

const AS_ADMIN = `dn:${ADMIN.dn}`;
const through = (tunnel = {}, key = 'plain') => ({
  tunnel: {
    host: '127.0.0.1',
    port: sshd.port,
    user: sshd.user,
    method: 'key',
    key: keyFile(key),
    hostKey: sshd.fingerprintOf('host_ed25519'),
    ...tunnel,
  },
  keyPaths: keyPathsIn(sshd.folder, key),
});
const know = (name, marker = '') =>
  writeFileSync(knownHosts, `${marker}[127.0.0.1]:${sshd.port} ${readFileSync(path.join(sshd.folder, `${name}.pub`))}`);

test('one SSH connection carries TLS, searches and password checks, and is made anew after a break', async () => {
  const relay = await forThisTest(startRelay(sshd.port));
  const states = [];
  const settings = { ...through({ port: relay.port }), startTls: true, ca: caOf(server) };
  const directory = await open(server.url, settings, { linkChanged: (problem) => states.push(problem?.kind) });
  const count = server.tools.search(BASE, '1.1').length;
  expect((await collect(directory, BASE)).dns).toHaveLength(count);
  await directory.checkPassword(ASA, COMPANY_PASSWORD);
  const photo = Buffer.alloc(5_000_000, 7);
  await directory.apply({
    kind: 'modify',
    dn: ASA,
    modifications: [{ operation: 'replace', description: 'jpegPhoto', values: [photo] }],
  });
  expect(photo.equals((await directory.read(ASA, ['jpegPhoto'])).attributes[0].values[0])).toBe(true);
  expect(relay.sent).toHaveLength(1);
  relay.cut();
  await eventually(() => states).toEqual(['connection']);
  expect((await collect(directory, BASE, { attributes: ['1.1'] })).dns).toHaveLength(count);
  expect([relay.sent.length, states]).toEqual([2, ['connection', undefined]]);
});

test('reaches a further host and a socket, and names what the jump host cannot reach', async () => {
  const dead = `ldap://127.0.0.1:${await reservePort()}`;
  expect(await refusalOf(dead, through())).toMatch(
    /^127\.0\.0\.1 could not connect to 127\.0\.0\.1:\d+ \(Connection refused\)/,
  );
  expect(await identityOn(dead, { ...through(), fallbackUrls: [server.url] })).toBe(AS_ADMIN);
  expect(await identityOn(server.ldapiUrl, through())).toBe(AS_ADMIN);
  expect(await refusalOf(server.url, through({ port: await reservePort() }))).toMatch(
    /^The SSH tunnel could not be opened\. Nothing is listening/,
  );
});

test('signs in with an encrypted key or the agent', async () => {
  expect(await questionOf(server.url, through({}, 'locked'))).toMatchObject({
    secret: 'tunnelSecret',
    owner: 'locked',
    problem: undefined,
  });
  expect(await refusalOf(server.url, { ...through({}, 'locked'), tunnelSecret: 'no' })).toBe(
    'The passphrase for locked is wrong.',
  );
  expect(await identityOn(server.url, { ...through({}, 'locked'), tunnelSecret: KEY_PASSPHRASE })).toBe(AS_ADMIN);
  expect(await refusalOf(server.url, through({}, 'stranger'))).toMatch(/did not accept the key stranger/);
  expect(await refusalOf(server.url, through({}, 'plain.pub'))).toMatch(/does not hold a private SSH key/);
  expect(await refusalOf(server.url, through({ method: 'password' }, 'plain'))).toMatch(/password .* is needed/);
  expect(await refusalOf(server.url, { ...through({ method: 'password' }), tunnelSecret: 'x' })).toMatch(
    /takes no passwords/,
  );
  expect(await refusalOf(server.url, through({ method: 'agent' }))).toMatch(/^No SSH agent is running/);
  vi.stubEnv('SSH_AUTH_SOCK', (await forThisTest(startAgent(path.join(sshd.folder, 'plain')))).socket);
  expect(await identityOn(server.url, through({ method: 'agent' }))).toBe(AS_ADMIN);
});

test('says that a second factor is wanted, and not that the key is wrong', async () => {
  const strict = await forThisTest(startSshd('publickey,publickey'));
  const settings = through({ port: strict.port, hostKey: strict.fingerprintOf('host_ed25519') });
  expect(await refusalOf(server.url, { ...settings, keyPaths: keyPathsIn(strict.folder, 'plain') })).toMatch(
    /asks for a second factor/,
  );
});

test('checks the host key against the pin, known_hosts and the answer of the user', async () => {
  const [fingerprint, other] = ['host_ed25519', 'stranger'].map(sshd.fingerprintOf);
  const unpinned = through({ hostKey: undefined });
  const question = await questionOf(server.url, unpinned);
  expect(question).toEqual({
    kind: 'needs-trust',
    subject: 'host-key',
    address: `127.0.0.1:${sshd.port}`,
    keyType: 'ssh-ed25519',
    fingerprint,
  });
  const trusted = [question];
  expect(await identityOn(server.url, { ...unpinned, trusted })).toBe(AS_ADMIN);
  expect((await questionOf(server.url, { ...through({ hostKey: other }), trusted })).expected).toEqual({
    fingerprints: [other],
  });
  expect(await identityOn(server.url, through({ hostKey: sshd.fingerprintOf('host_ecdsa') }))).toBe(AS_ADMIN);
  know('host_ecdsa');
  execFileSync('ssh-keygen', ['-H', '-f', knownHosts], { stdio: 'pipe' });
  expect(await identityOn(server.url, unpinned)).toBe(AS_ADMIN);
  know('stranger');
  expect(await refusalOf(server.url, { ...unpinned, trusted })).toContain(
    `has changed, so lkup did not sign in. In ${knownHosts}: ${other}. Now: ${fingerprint}.`,
  );
  know('host_ed25519', '@revoked ');
  expect(await refusalOf(server.url, through())).toMatch(/marked as revoked/);
});

test.each([
  ['a.example,b.example', 'B.example', 22, 1],
  ['a.example', 'a.example', 2222, 0],
  ['a.example', 'a-example', 22, 0],
  ['*.example,!secret.example', 'jump.example', 22, 1],
  ['*.example,!secret.example', 'secret.example', 22, 0],
  ['[jump?]:2222', 'jump1', 2222, 1],
  ['@cert-authority *', 'jump', 22, 0],
  ['#jump', '#jump', 22, 0],
])('known_hosts: "%s" for %s:%i', (hosts, host, port, count) => {
  expect(keysIn('file', `${hosts} ssh-ed25519 AAAA comment\r\n`, host, port)).toHaveLength(count);
});

// A real sshd checks passwords against the system's accounts, so this one is ssh2's own.
test.each(['password', 'keyboard-interactive'])(
  'sends a password once, by "%s", and only to a trusted host',
  async (method) => {
    const tried = [];
    let closed = 0;
    const jump = new ssh2.Server({ hostKeys: [readFileSync(path.join(sshd.folder, 'host_ed25519'))] }, (client) => {
      client.on('error', () => undefined).on('close', () => closed++);
      client.on('authentication', (attempt) => {
        const check = (password) =>
          tried.push(password) && password === 'right' ? attempt.accept() : attempt.reject([method]);
        if (attempt.method !== method) attempt.reject([method]);
        else if (method === 'password') check(attempt.password);
        else attempt.prompt([{ prompt: 'Password:', echo: false }], ([answer]) => check(answer));
      });
      client.on('tcpip', (accept) => {
        const [channel, socket] = [accept(), net.connect(server.port, '127.0.0.1')];
        channel.pipe(socket.on('error', () => undefined)).pipe(channel);
      });
    });
    const { port } = await forThisTest(serveOnLoopback((socket) => jump.injectSocket(socket)));
    const settings = (tunnelSecret, more) => ({ ...through({ port, method: 'password', ...more }), tunnelSecret });
    expect((await questionOf(server.url, settings('early', { hostKey: undefined }))).kind).toBe('needs-trust');
    expect(await refusalOf(server.url, settings('wrong'))).toBe(`The password for ${sshd.user}@127.0.0.1 is wrong.`);
    expect(await refusalOf(server.url, { ...settings('right'), password: 'no' })).toMatch(
      /bind DN or password is wrong/,
    );
    (await open(server.url, settings('right'))).close();
    expect(tried).toEqual(['wrong', 'right', 'right']);
    await eventually(() => closed).toBe(4);
  },
);

test('one SSH connection carries the requests to a DSML gateway', async () => {
  const relay = await forThisTest(startRelay(sshd.port));
  for (const certificateFolder of [undefined, server.folder]) {
    const gateway = await forThisTest(startGateway(server.url, { certificateFolder }));
    const directory = await open(gateway.url, { ...through({ port: relay.port }), ca: caOf(server) });
    const entries = await Promise.all([BASE, ASA, BASE].map((dn) => directory.read(dn, [])));
    expect(entries.map(({ dn }) => dn)).toEqual([BASE, ASA, BASE]);
  }
  expect(relay.sent).toHaveLength(2);
});
