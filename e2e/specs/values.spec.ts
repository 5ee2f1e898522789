import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../pages/fixtures.ts';
import { issueCertificates } from '../servers/certificates.ts';
import { OPENLDAP, SAMBA } from '../servers/every-server.ts';
import { findProgram } from '../servers/programs.js';
import { ADMIN } from '../servers/slapd-config.ts';

test.use({ timezoneId: 'Europe/Stockholm' });

const SYNTAX = '1.3.6.1.4.1.1466.115.121.1';
const WITH_EVERY_KIND = {
  global: [
    `attributetype ( 1.3.6.1.4.1.32473.11 NAME 'sshPublicKey' EQUALITY octetStringMatch SYNTAX ${SYNTAX}.40 )`,
    `attributetype ( 1.3.6.1.4.1.32473.12 NAME 'onCall' EQUALITY booleanMatch SYNTAX ${SYNTAX}.7 SINGLE-VALUE )`,
    `attributetype ( 1.3.6.1.4.1.32473.13 NAME 'hired' EQUALITY generalizedTimeMatch SYNTAX ${SYNTAX}.24 )`,
  ],
  database: ['database config', `rootdn ${ADMIN.dn}`],
};

async function edit(lkup, name) {
  await lkup.button('Edit', lkup.attribute(name)).click();
  return lkup.attribute(name);
}

async function openAndLeave(lkup, names) {
  for (const name of names) {
    await edit(lkup, name);
    await lkup.title.click();
    await expect(lkup.view.getByLabel(`Value of ${name}`)).toHaveCount(0);
  }
  await lkup.expectNothingStaged();
}

test('views and edits times, addresses, names, booleans and numbers', async ({ connectOn }) => {
  const { lkup, server } = await connectOn(OPENLDAP, WITH_EVERY_KIND);
  const { asa, amelie, groups, alumni } = OPENLDAP.team;
  const values = {
    objectClass: 'extensibleObject',
    hired: '20260701103000.25+0200',
    shadowExpire: '20807',
    postalAddress: 'a\\5cb$Lund',
    onCall: 'FALSE',
    uidNumber: '9007199254740992',
  };
  const added = Object.entries(values).map(([name, value]) => `add: ${name}\n${name}: ${value}\n-\n`);
  server.tools.modify(`dn: ${asa}\nchangetype: modify\n${added.join('')}`);
  await lkup.open(asa);
  await expect(lkup.attribute('hired')).toContainText('1 Jul 2026, 10:30 CEST20260701103000.25+0200');
  await expect(lkup.attribute('shadowExpire')).toContainText('20 Dec 202620807');
  await expect(lkup.attribute('postalAddress')).toContainText('a\\b\nLund');
  await lkup.button('Raw', lkup.attribute('postalAddress')).click();
  await expect(lkup.attribute('postalAddress')).toContainText(values.postalAddress);
  await lkup.menu(lkup.button('More', lkup.attribute('onCall')), 'Compare a value…');
  await lkup.button('Compare', lkup.dialog).click();
  await expect(lkup.dialog).toContainText('True: onCall has this value');
  await lkup.submit('Cancel');
  await expect(lkup.button('Change', lkup.attribute('userPassword'))).toBeVisible();
  await lkup.button('Verify', lkup.attribute('userPassword')).click();
  await expect(lkup.dialog.getByRole('heading')).toContainText('Verify');
  await lkup.submit('Cancel');
  await openAndLeave(lkup, ['hired', 'shadowExpire', 'postalAddress', 'onCall', 'uidNumber', 'manager']);

  let row = await edit(lkup, 'hired');
  await row.getByLabel('Date and time').fill('2027-01-02T03:04:05');
  await expect(row.getByLabel('Value of hired')).toHaveValue('20270102020405Z');
  await row.getByLabel('Time zone').selectOption('UTC');
  await expect(row.getByLabel('Date and time')).toHaveValue('2027-01-02T02:04:05');
  await lkup.clickToStage('Stage', row);
  row = await edit(lkup, 'shadowExpire');
  await row.getByLabel('Date').fill('2026-12-22');
  await lkup.staging(() => row.getByLabel('Date').press('Enter'));
  row = await edit(lkup, 'postalAddress');
  await row.getByLabel('Address lines').clear();
  await row.getByLabel('Address lines').pressSequentially('$5\nLund');
  await lkup.staging(() => lkup.title.click());
  row = await edit(lkup, 'onCall');
  await row.getByText('TRUE').click();
  await lkup.clickToStage('Stage', row);
  row = await edit(lkup, 'uidNumber');
  await lkup.button('One more', row).click();
  await lkup.clickToStage('Stage', row);
  row = await edit(lkup, 'manager');
  await lkup.button('Pick an entry', row).click();
  await lkup.expandToEnd('ou=People', row);
  await lkup.item('cn=Amelie Dubois', row).click();
  await lkup.clickToStage('Stage', row);
  await lkup.button('Add attribute').click();
  await lkup.field('Attribute').fill('description');
  await lkup.field('Value 1').fill('one');
  await lkup.field('Value 1').press('Shift+Enter');
  await lkup.field('Value 1').pressSequentially('two');
  await lkup.staging(() => lkup.field('Value 1').press('Enter'));
  await lkup.apply();
  const names = ['hired', 'shadowExpire', 'postalAddress', 'onCall', 'uidNumber', 'manager', 'description'];
  expect(names.flatMap((name) => server.tools.texts(asa, name))).toEqual([
    '20270102020405Z',
    '20809',
    '\\245$Lund',
    'TRUE',
    '9007199254740993',
    amelie,
    'one\ntwo',
  ]);

  await lkup.menu(lkup.item('ou=Groups'), 'New entry…', 'right');
  await lkup.field('Add a class').fill('groupOfNames');
  await lkup.page.getByRole('option', { name: /^groupOfNames/ }).click();
  await lkup.dialog.getByRole('textbox', { name: 'cn' }).fill('units');
  await lkup.button('Pick an entry', lkup.dialog).click();
  await lkup.item('ou=Alumni', lkup.dialog).click();
  await lkup.submit('Stage');
  await lkup.apply();
  expect(server.tools.texts(`cn=units,${groups}`, 'member')).toEqual([alumni]);

  const database = 'olcDatabase={1}mdb,cn=config';
  await lkup.open(database);
  await lkup.clickToStage('Move up', lkup.row('olcAccess', 'to *'));
  await expect(lkup.attribute('olcAccess').getByRole('row')).toHaveText([
    /\{0\}to \*.*was \{1\}/,
    /\{1\}to attrs.*was \{0\}/,
  ]);
  await lkup.clickToStage('Revert all', lkup.row('olcAccess', 'to *'));
  await lkup.expectNothingStaged();
  await lkup.menu(lkup.button('More', lkup.row('olcAccess', 'to *')), 'Insert a value above');
  await expect(lkup.view.getByLabel('Value of olcAccess')).toBeFocused();
  await lkup.page.keyboard.type('to attrs=mail by * none');
  await lkup.staging(() => lkup.page.keyboard.press('Enter'));
  await lkup.clickToStage('Move down', lkup.row('olcAccess', 'userPassword'));
  await lkup.apply();
  expect(server.tools.texts(database, 'olcAccess').map((text) => text.split(/ +by/)[0])).toEqual([
    '{0}to attrs=mail',
    '{1}to attrs=userPassword',
    '{2}to *',
  ]);
});

test('takes certificates and public keys, and refuses a private key', async ({ connectOn, home }) => {
  test.skip(!findProgram('ssh-keygen'), 'ssh-keygen is not installed.');
  const { lkup, server } = await connectOn(OPENLDAP, WITH_EVERY_KIND);
  const { asa } = OPENLDAP.team;
  server.tools.modify(`dn: ${asa}\nchangetype: modify\nadd: objectClass\nobjectClass: extensibleObject\n`);
  const files = issueCertificates(home);
  const [certificate, authority] = [files.certificateFile, files.caFile].map(
    (file) => new X509Certificate(readFileSync(file)),
  );
  const keyFile = path.join(home, 'id');
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-C', 'asa@laptop', '-f', keyFile]);
  const publicKey = readFileSync(`${keyFile}.pub`, 'utf8');
  await lkup.open(asa);

  await lkup.button('Add attribute').click();
  await lkup.field('Attribute').fill('userCertificate');
  await lkup.field('Value 1').fill(certificate.toString());
  await lkup.staging(() => lkup.submit('Stage'));
  const certificates = lkup.attribute('userCertificate;binary');
  await expect(certificates).toContainText(/lkup-test, until .* Expires in 29 days/);
  await lkup.button('View', certificates).click();
  for (const fact of [
    'SubjectCN=lkup-test',
    'IssuerCN=lkup-test-ca',
    'DNS: localhost',
    'IP: 127.0.0.1',
    'ECDSA, P-256',
    certificate.fingerprint256,
  ])
    await expect(lkup.dialog).toContainText(fact);
  await lkup.submit('Close');
  await lkup.staging(() => lkup.giveFile(lkup.button('Add a value', certificates), 'ca.der', authority.raw));

  await lkup.button('Add attribute').click();
  await lkup.field('Attribute').fill('sshPublicKey');
  await lkup.field('Value 1').fill(readFileSync(keyFile, 'utf8'));
  await lkup.button('Stage', lkup.dialog).click();
  await expect(lkup.dialog.getByRole('alert')).toContainText('This is a private key');
  await lkup.field('Value 1').fill(publicKey);
  await lkup.staging(() => lkup.submit('Stage'));
  const fingerprint = execFileSync('ssh-keygen', ['-l', '-f', keyFile], { encoding: 'utf8' }).split(' ')[1];
  await expect(lkup.attribute('sshPublicKey')).toContainText(`ED25519, 256 bits asa@laptop ${fingerprint}`);
  await lkup.button('Add a value', lkup.attribute('sshPublicKey')).click();
  await lkup.typeValue('sshPublicKey', readFileSync(keyFile, 'utf8'));
  await expect(lkup.attribute('sshPublicKey').getByRole('alert')).toContainText('This is a private key');
  await lkup.page.keyboard.press('Escape');
  await lkup.apply();
  expect(server.tools.read(asa).attributes).toMatchObject({
    'userCertificate;binary': [certificate.raw, authority.raw],
    sshPublicKey: [Buffer.from(publicKey.trim())],
  });
});

test('reads, edits and finds the values of Active Directory', async ({ connectOn }) => {
  const { lkup, server } = await connectOn(SAMBA);
  const { asa, engineering, base } = SAMBA.team;
  const guid = '33221100-5544-7766-8899-aabbccddeeff';
  await lkup.open(asa);
  await expect(lkup.attribute('accountExpires')).toContainText('Never expires9223372036854775807');
  await openAndLeave(lkup, ['accountExpires', 'pwdLastSet', 'userAccountControl']);
  const own = await Promise.all(
    ['objectGUID', 'objectSid'].map((name) => lkup.attribute(name).locator('code').textContent()),
  );

  let row = await edit(lkup, 'accountExpires');
  await row.getByLabel('Date and time').fill('2099-01-01T01:00');
  await lkup.clickToStage('Stage', row);
  row = await edit(lkup, 'userAccountControl');
  await row.getByText('Password never expires').click();
  await lkup.clickToStage('Stage', row);
  await lkup.button('Add attribute').click();
  await lkup.field('Attribute').fill('mS-DS-ConsistencyGuid');
  await lkup.field('Value 1').fill('3322');
  await expect(lkup.dialog.getByRole('alert')).toContainText('This is not a GUID');
  await lkup.field('Value 1').fill(`{${guid.replace('ff', '00')}}`);
  await lkup.staging(() => lkup.submit('Stage'));
  await lkup.menu(lkup.button('More', lkup.attribute('mS-DS-ConsistencyGuid')), 'Show the bytes');
  await lkup.submit('Edit…');
  await expect(lkup.field('Bytes')).toHaveValue('00 11 22 33 44 55 66 77 88 99 aa bb cc dd ee 00');
  await lkup.field('Bytes').fill('00112233445566778899aabbccddeeff');
  await lkup.staging(() => lkup.submit('Stage'));
  await expect(lkup.changes).toContainText(`+ mS-DS-ConsistencyGuid: ${guid}`);
  await expect(lkup.changes).toContainText('+ userAccountControl: 66048 (Normal account, Password never expires)');

  await lkup.open(base);
  row = await edit(lkup, 'maxPwdAge');
  await expect(row.getByLabel('Amount')).toHaveValue('42');
  await row.getByLabel('Amount').fill('90');
  await lkup.clickToStage('Stage', row);

  await lkup.search('(&(groupType=*)(cn=engineering))');
  await lkup.results.getByText('-2147483646 (Global, Security)').dblclick();
  await lkup.results.getByLabel('Universal').check();
  await lkup.button('Stage', lkup.results).click();
  await lkup.review(3);
  await expect(lkup.dialog).toContainText('+ groupType: -2147483640 (Universal, Security)');
  await lkup.confirmApply();
  await lkup.expectNothingStaged();
  expect(server.tools.read(asa).attributes).toMatchObject({
    accountExpires: [Buffer.from('157153824000000000')],
    userAccountControl: [Buffer.from('66048')],
    'mS-DS-ConsistencyGuid': [Buffer.from('ABEiM0RVZneImaq7zN3u/w==', 'base64')],
  });
  expect(server.tools.texts(base, 'maxPwdAge')).toEqual(['-77760000000000']);
  expect(server.tools.texts(engineering, 'groupType')).toEqual(['-2147483640']);

  for (const [typed, shown] of [
    [`{${own[0]}}`, own[0]],
    [own[1], own[1]],
    [`(mS-DS-ConsistencyGuid=${guid})`, guid],
  ]) {
    await lkup.search(typed);
    await expect(lkup.results.getByRole('row')).toHaveText([/cn/, new RegExp(`Asa Bergstrom.*${shown}`)]);
  }
  // Windows, unlike Samba, would find nothing for the written form.
  await expect(lkup.title).toContainText('=\\00\\11\\22\\33');
  await lkup.search('S-1-5-32-544');
  await expect(lkup.results).toContainText('S-1-5-32-544 (Administrators)');
});
