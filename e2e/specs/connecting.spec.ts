import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { readCaFile } from '../../electron/profiles/ca-file.ts';
import { temporaryProfile } from '../../electron/profiles/profile-rules.ts';
import { ProfileStore } from '../../electron/profiles/profile-store.ts';
import { COMPANY_PASSWORD } from '../../electron/sample/company.ts';
import { test as base, expect } from '../pages/fixtures.ts';
import { chooseKeyFile, section } from '../pages/profile-dialog.ts';
import { fingerprintOf, issueCertificates, issueClientCertificate, KEY_PASSPHRASE } from '../servers/certificates.ts';
import { asAdmin, SAMBA } from '../servers/every-server.ts';
import { ANDERS, ASA, BASE } from '../servers/names.ts';
import { POLICY_DN, policyLdif, replacingLdif, WITH_PPOLICY } from '../servers/password-policies.ts';
import { reservePort } from '../servers/ports.ts';
import { startRelay } from '../servers/relay.ts';
import { SASL_USER, WITH_SASL } from '../servers/sasl-options.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { sshdObstacle, startSshd } from '../servers/sshd.ts';
import { AD_DOMAIN } from '../servers/team.ts';

const test = base.extend({
  // The key chooser starts in the user's home folder, and known_hosts is there.
  launch: async ({ launch, home }, use) => {
    const { HOME } = process.env;
    process.env.HOME = home;
    await use(launch);
    process.env.HOME = HOME;
  },
});

async function expectDetails(lkup, ...texts) {
  await lkup.button(/^Connection details/).click();
  for (const text of texts) await expect(lkup.dialog).toContainText(text);
  await lkup.submit('Close');
}

test('trusts a certificate once, pins it, and stops when it changes', async ({ launch, startServer }) => {
  const server = await startServer(WITH_SASL);
  const certificate = path.join(server.folder, 'server.pem');
  const first = fingerprintOf(certificate);
  const lkup = await launch();
  await lkup.button('Add a server').click();
  await lkup.field('Name').fill('Company');
  await lkup.field('Host').fill(`127.0.0.1:${await reservePort()}`);
  await lkup.choose('Sign in with', 'SCRAM-SHA-256');
  await lkup.field('User name').fill(SASL_USER.user);
  await section(lkup, 'Options');
  await lkup.field('Act as').fill(ANDERS);
  await section(lkup, 'Network');
  await lkup.field('Further hosts').fill(`127.0.0.1:${server.port}`);
  await lkup.field('Keep-alive (s)').fill('soon');
  await lkup.button('Save').click();
  await expect(lkup.dialog.getByRole('alert')).toContainText('Keep-alive must be a number of seconds');
  await lkup.field('Keep-alive (s)').fill('60');
  await lkup.submit('Save');

  const signIn = async () => {
    await lkup.field('Password').fill(SASL_USER.password);
    await lkup.submit('Sign in');
  };
  await lkup.button('Connect').click();
  await signIn();
  for (const text of ['no known authority', 'CN=lkup-test-ca', 'DNS:localhost', 'Valid', first])
    await expect(lkup.dialog).toContainText(text);
  await lkup.submit('Trust once');
  await expect(lkup.page.getByRole('contentinfo')).toContainText(`${ANDERS}, through ${SASL_USER.user}`);
  await expectDetails(lkup, 'could not be reached', 'TLSv1.3', /TLS_\w+_SHA/, 'Not verified', /Who am Idn:uid=ajensen/);
  await lkup.menu(lkup.serverButton('Company'), 'Disconnect');
  await lkup.button('Connect').click();
  await signIn();
  await lkup.submit('Pin for this server');
  await expectDetails(lkup, 'Pinned for this server');

  await server.halt();
  issueCertificates(server.folder);
  await server.resume();
  await lkup.button('Reconnect').click();
  await signIn();
  for (const text of ['has changed', `Pinned${first}`, `Now${fingerprintOf(certificate)}`])
    await expect(lkup.dialog).toContainText(text);
  await expect(lkup.dialog.getByRole('button')).toHaveText(['Close']);
  await lkup.submit('Close');

  await lkup.menu(lkup.serverButton('Company'), 'Disconnect');
  await lkup.button('Edit Company').click();
  await lkup.field('Password').fill(SASL_USER.password);
  await section(lkup, 'Certificates');
  await lkup.button(`Remove the pin for 127.0.0.1:${server.port}`).click();
  await lkup.button('Test').click();
  await lkup.submit('Pin for this server');
  await expect(lkup.dialog).toContainText('The connection works');
  await expect(lkup.dialog).toContainText(fingerprintOf(certificate));
  await lkup.submit('Save and connect');
  await expect(lkup.item('ou=People')).toBeVisible();
});

test('signs in with a client certificate through an SSH tunnel, then on a local socket', async ({
  launch,
  startServer,
  home,
  host,
}) => {
  test.skip(!!sshdObstacle(), sshdObstacle());
  test.skip(host === 'electron', "The system's file dialog cannot be driven.");
  const server = await startServer(WITH_SASL);
  issueClientCertificate(server.folder);
  const sshd = await startSshd();
  try {
    symlinkSync(server.folder, path.join(home, 'pki'));
    symlinkSync(sshd.folder, path.join(home, '.ssh'));
    const lkup = await launch();
    await lkup.button('Add a server').click();
    await lkup.field('Name').fill('Behind');
    await lkup.field('Host').fill(server.ldapsUrl);
    await lkup.choose('Sign in with', 'EXTERNAL');
    await section(lkup, 'Certificates');
    await lkup.giveFile(lkup.button('Choose a CA file…'), 'ca.pem', readFileSync(server.caFile));
    await chooseKeyFile(lkup, 'Choose a certificate…', 'pki', 'client.pem');
    await chooseKeyFile(lkup, 'Choose a key…', 'pki', 'locked.key');
    await section(lkup, 'Network');
    await lkup.field('Connect through an SSH tunnel').check();
    await lkup.field('SSH host').fill(`127.0.0.1:${sshd.port}`);
    await lkup.field('SSH user').fill(sshd.user);
    await lkup.choose('SSH sign-in', 'Key file');
    await chooseKeyFile(lkup, 'Choose a key…', '.ssh', 'locked');
    await lkup.button('Save and connect').click();

    await lkup.field('Passphrase').fill('wrong');
    await lkup.button('Sign in').click();
    await expect(lkup.dialog.getByRole('alert')).toContainText('The passphrase for locked.key is wrong');
    for (const label of ['Passphrase', 'SSH passphrase']) {
      await lkup.field(label).fill(KEY_PASSPHRASE);
      await lkup.submit('Sign in');
    }
    await expect(lkup.dialog).toContainText(sshd.fingerprintOf('host_ed25519'));
    await lkup.submit('Pin for this server');
    await expect(lkup.item('ou=People')).toBeVisible();
    await expectDetails(lkup, `${sshd.user}@127.0.0.1:${sshd.port}`, 'client.pem', /Who am Idn:uid=abergstrom/);
    const [file] = readdirSync(path.join(home, 'profiles'));
    const stored = readFileSync(path.join(home, 'profiles', file), 'utf8');
    expect(stored).toContain(sshd.fingerprintOf('host_ed25519'));
    expect(stored).not.toMatch(new RegExp(`${KEY_PASSPHRASE}|PRIVATE KEY`));

    await lkup.menu(lkup.serverButton('Behind'), 'Add a server');
    await lkup.field('Host').fill(server.ldapiUrl);
    await lkup.choose('Sign in with', 'EXTERNAL');
    await expect(lkup.field('Socket')).toHaveValue(path.join(server.folder, 'ldapi'));
    await lkup.submit('Save and connect');
    await expectDetails(lkup, 'Local socket', 'cn=peercred');
  } finally {
    await sshd.stop();
  }
});

test('follows a referral through the same tunnel and CA, anonymously or signed in', async ({
  launch,
  server,
  home,
}) => {
  test.skip(!!sshdObstacle(), sshdObstacle());
  const [sshd, other] = await Promise.all([startSshd(), startRelay(server.port)]);
  try {
    const away = `ou=Away,${BASE}`;
    server.tools.modify(
      `dn: ${away}\nobjectClass: referral\nobjectClass: extensibleObject\nou: Away\nref: ${other.url}/${ASA}\n`,
      '-M',
    );
    const store = new ProfileStore(home);
    const key = store.keyFiles.offer(path.join(sshd.folder, 'plain'));
    const hostKey = sshd.fingerprintOf('host_ed25519');
    const tunnel = { host: '127.0.0.1', port: sshd.port, user: sshd.user, method: 'key', key, hostKey };
    const settings = { tunnel, ca: readCaFile('ca.pem', readFileSync(server.caFile)), bindDn: ADMIN.dn };
    await store.save({ ...temporaryProfile(server.ldapsUrl, settings), name: 'Staging', isProduction: true });
    await store.save({ ...temporaryProfile(other.url), name: 'Same address, but on this computer' });
    const lkup = await launch();
    const status = lkup.page.getByRole('contentinfo');
    const follow = () => lkup.button(/^Follow /, lkup.view).click();
    await lkup.connect();
    await lkup.open(away);
    await follow();
    await expect(lkup.dialog).toContainText(`${sshd.user}@127.0.0.1:${sshd.port}EncryptionStartTLSCA fileca.pem`);
    expect(other.sent).toEqual([]);
    await lkup.submit('Connect');
    await expect(lkup.title).toHaveText('Åsa Bergström');
    await expect(status).toContainText(`${other.port} via 127.0.0.1Anonymous`);

    await lkup.menu(lkup.button(/^Server: /), 'Disconnect');
    await follow();
    await lkup.submit('Sign in there…');
    await expect(lkup.field('Password')).toHaveValue('');
    await lkup.field('Password').fill(ADMIN.password);
    await lkup.submit('Save and connect');
    await expect(lkup.title).toHaveText('Åsa Bergström');
    await expect(status).toContainText(`${other.port} via 127.0.0.1${ADMIN.dn}`);
    await expect(lkup.button(/^Server: /)).toContainText('production');
    await expectDetails(lkup, 'StartTLS', 'the authority in the CA file');
  } finally {
    other.close();
    await sshd.stop();
  }
});

test('takes DOMAIN\\user on Samba, and says that it has no Who am I', async ({ launch, saveProfile }) => {
  test.skip(!!SAMBA.obstacle, SAMBA.obstacle);
  const server = await SAMBA.start();
  try {
    const { password, ca } = asAdmin(server);
    await saveProfile(server.url, { ca, bindDn: `${AD_DOMAIN}\\Administrator` });
    const lkup = await launch();
    await lkup.connect(undefined, password);
    await expectDetails(lkup, `${AD_DOMAIN}\\Administrator`, 'does not have the "Who am I?" operation');
  } finally {
    await server.stop();
  }
});

test("shows the password policy's warning at sign-in", async ({ launch, saveProfile, startServer }) => {
  const { url, tools } = await startServer(WITH_PPOLICY);
  tools.modify(policyLdif(POLICY_DN, 'pwdMaxAge: 300000\npwdExpireWarning: 300000\npwdMustChange: TRUE'));
  tools.modify(replacingLdif(ANDERS, { userPassword: COMPANY_PASSWORD }));
  tools.modify(replacingLdif(ANDERS, { pwdReset: 'FALSE' }));
  await saveProfile(url, { bindDn: ANDERS });
  const lkup = await launch();
  await lkup.connect(undefined, COMPANY_PASSWORD);
  await expect(lkup.page.getByRole('contentinfo')).toContainText('The password expires in 3 days.');
  await expectDetails(lkup, 'The password expires in 3 days.');

  tools.modify(replacingLdif(ANDERS, { pwdReset: 'TRUE' }));
  await lkup.menu(lkup.serverButton('Staging'), 'Disconnect');
  await lkup.connect(undefined, COMPANY_PASSWORD);
  await expect(lkup.page.getByRole('contentinfo')).toContainText('The password must be changed');
});
