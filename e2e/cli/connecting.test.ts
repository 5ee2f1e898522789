import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { shellCommand } from '../../electron/log/shell-command.ts';
import { profileFor, scratchFolder } from '../../electron/session.test-support.ts';
import { fingerprintOf, issueClientCertificate, KEY_PASSPHRASE } from '../servers/certificates.ts';
import { kdcObstacle, startKdc } from '../servers/kdc.ts';
import { AMELIE, ANDERS, ASA } from '../servers/names.ts';
import { type OpenLdap, startOpenLdap } from '../servers/openldap.ts';
import { reservePort } from '../servers/ports.ts';
import { SASL_USER, WITH_SASL } from '../servers/sasl-options.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { sshdObstacle, startSshd } from '../servers/sshd.ts';
import { AS_ADMIN, lkup } from './lkup.test-support.ts';

let server: OpenLdap;
const file = (name) => path.join(server.folder, name);
beforeAll(async () => {
  server = await startOpenLdap(WITH_SASL);
  issueClientCertificate(server.folder);
  writeFileSync(file('passphrase'), `${KEY_PASSPHRASE}\n`);
});
afterAll(() => server.stop());
afterEach(() => vi.unstubAllEnvs());

const search = (url, ...flags) => lkup(['search', url, '(userPassword=*)', '1.1', ...flags]);
/** Only its owner can search by a password, so this tells whom the server takes us for. */
const onlyFinds = (dn) => ({ status: 0, stdout: `version: 1\n\ndn: ${dn}\n\n` });

test('SASL, a proxied identity and a further host', async () => {
  const asZoe = ['-U', SASL_USER.user, '-w', SASL_USER.password];
  expect(await search(server.url, '-Y', 'digest-md5', ...asZoe, '-X', `dn:${ANDERS}`)).toMatchObject(onlyFinds(ANDERS));
  const dead = `ldap://127.0.0.1:${await reservePort()}`;
  expect(
    await search(dead, '--fallback', server.url, '-Y', 'SCRAM-SHA-256', ...asZoe, '--proxy-as', 'u:ajensen'),
  ).toMatchObject({
    ...onlyFinds(ANDERS),
    stderr: `lkup: ${dead} could not be reached, so ${server.url} is used.\n`,
  });
  expect(await search(server.url, ...asZoe)).toMatchObject({ status: 2, stderr: expect.stringContaining('Add -Y') });
});

test("a pin, the system's authorities and a client certificate", async () => {
  const fingerprint = fingerprintOf(file('server.pem'));
  expect(await search(server.ldapsUrl)).toMatchObject({ status: 3, stderr: expect.stringContaining(fingerprint) });
  const external = [
    '-Y',
    'EXTERNAL',
    '--cert',
    file('client.pem'),
    '--key',
    file('locked.key'),
    '--pin',
    fingerprint.toLowerCase(),
  ];
  expect(await search(server.ldapsUrl, ...external)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Use --key-passphrase-file FILE'),
  });
  expect(await search(server.ldapsUrl, ...external, '--key-passphrase-file', file('passphrase'))).toMatchObject(
    onlyFinds(ASA),
  );
  vi.stubEnv('SSL_CERT_FILE', server.caFile);
  if (process.platform === 'linux') expect(await search(server.ldapsUrl)).toMatchObject({ status: 0 });
});

test('a tunnel, whose server history keeps apart from one with the same URL', async ({ skip }) => {
  skip(!!sshdObstacle(), sshdObstacle());
  const [sshd, home] = [await forThisTest(startSshd()), scratchFolder()];
  vi.stubEnv('HOME', home);
  const tunnel = [
    ...['--ssh', `${sshd.user}@127.0.0.1:${sshd.port}`, '--ssh-host-key', sshd.fingerprintOf('host_ed25519')],
    ...['--ssh-key', path.join(sshd.folder, 'locked'), '--ssh-secret-file', file('passphrase'), ...AS_ADMIN],
  ];
  const ldif = `dn: ${ASA}\nchangetype: modify\nreplace: title\ntitle: Tunnelled\n`;
  expect(await lkup(['apply', server.url, '-', ...tunnel], home, ldif)).toMatchObject({ status: 0 });
  expect(server.tools.texts(ASA, 'title')).toEqual(['Tunnelled']);
  expect((await lkup(['undo', server.url, ...AS_ADMIN], home)).stderr).toContain('History holds nothing');
  expect(await lkup(['undo', server.url, ...tunnel], home)).toMatchObject({ status: 0 });
  expect(server.tools.texts(ASA, 'title')).toEqual(['Engineer']);
});

test('Kerberos, from the built program', async ({ skip }) => {
  skip(!!kdcObstacle(), kdcObstacle());
  const kdc = await forThisTest(startKdc('ajensen'));
  const { port, caFile } = await forThisTest(startOpenLdap({ ...WITH_SASL, environment: kdc.environment }));
  for (const [name, value] of Object.entries(kdc.environment)) vi.stubEnv(name, value);
  kdc.getTicket();
  expect(await search(`ldap://localhost:${port}`, '-ZZ', '--ca-file', caFile, '-Y', 'GSSAPI')).toMatchObject(
    onlyFinds(ANDERS),
  );
});

test("copied commands sign in the same way with OpenLDAP's tools", async () => {
  const run = (settings, operation, password, edit = (command) => command) => {
    const command = shellCommand(profileFor(server.url, settings), { operation, withheld: [] });
    const env = { ...process.env, LDAPTLS_CACERT: server.caFile, HOME: server.folder, PASSWORD: password };
    const script = edit(command).replace(' -W', ' -w "$PASSWORD"');
    return execFileSync('sh', ['-c', script], { cwd: server.folder, env, encoding: 'utf8', stdio: 'pipe' })
      .trim()
      .toLowerCase();
  };
  const id = (dn) => `dn:${dn}`.toLowerCase();
  const scram = { bindDn: '', sasl: { mechanism: 'SCRAM-SHA-256', user: 'zoe' }, proxyAs: `dn:${ANDERS}` };
  const failingOver = { ...scram, url: `ldap://127.0.0.1:${await reservePort()}`, fallbackUrls: [server.url] };
  expect(run(failingOver, { kind: 'bind' }, SASL_USER.password)).toBe(id(ANDERS));
  expect(run(scram, { kind: 'bind', dn: ADMIN.dn }, ADMIN.password)).toBe(id(ADMIN.dn));
  const clientCertificate = { certificate: { name: 'client.pem' }, key: { name: 'client.key' } };
  expect(
    run({ bindDn: '', startTls: true, sasl: { mechanism: 'EXTERNAL' }, clientCertificate }, { kind: 'bind' }),
  ).toBe(id(ASA));
  const change = { kind: 'modify', dn: AMELIE, modifications: [], isPasswordModify: true };
  run({}, { kind: 'write', change }, ADMIN.password, (command) => command.replace(' -S ', ' -s fresh '));
  expect(server.tools.bind(AMELIE, 'fresh')).toBe(0);
});
