import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeOn } from '../../electron/servers.test-support.ts';
import { scratchFolder } from '../../electron/session.test-support.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { outlineCertificate, readCertificate } from '../../shared/values/certificate.ts';
import { formatGuid } from '../../shared/values/guid.ts';
import { movingEdit, orderedEdit } from '../../shared/values/ordered-values.ts';
import { formatSid } from '../../shared/values/sid.ts';
import { holdsPrivateKey, parseSshKey, sshFingerprint } from '../../shared/values/ssh-key.ts';
import { issueCertificates } from '../servers/certificates.ts';
import { OPENLDAP, SAMBA } from '../servers/every-server.ts';
import { readPrintedLdif } from '../servers/ldap-tools.ts';
import { findProgram } from '../servers/programs.js';
import { ADMIN } from '../servers/slapd-config.ts';
import { lkup } from './lkup.test-support.ts';

test.for([
  ['ed25519', '256'],
  ['ecdsa', '521'],
  ['rsa', '1031'],
])('reads an %s key as ssh-keygen does', async ([type, bits], { skip }) => {
  skip(!findProgram('ssh-keygen'), 'ssh-keygen is not installed.');
  const file = path.join(scratchFolder(), 'key');
  execFileSync('ssh-keygen', ['-q', '-t', type, '-b', bits, '-N', '', '-C', 'asa at work', '-f', file]);
  const line = readFileSync(`${file}.pub`, 'utf8');
  const key = parseSshKey(line);
  expect(`${key.bits} ${await sshFingerprint(key.blob)} ${key.comment} (${key.type})\n`).toBe(
    execFileSync('ssh-keygen', ['-l', '-f', `${file}.pub`], { encoding: 'utf8' }),
  );
  const options = 'command="echo \\"ssh-rsa AAAA\\"",no-pty';
  expect(parseSshKey(`${options} ${line}`)).toEqual({ ...key, options });
  expect([line + line, line.replace(/\S{8} asa/, ' asa')].map(parseSshKey)).toEqual([undefined, undefined]);
  expect([readFileSync(file, 'utf8'), line].map(holdsPrivateKey)).toEqual([true, false]);
});

test('reads a certificate as openssl does, and takes nothing else for one', () => {
  const { certificateFile, keyFile, caFile } = issueCertificates(scratchFolder());
  const openssl = (...args) => execFileSync('openssl', args);
  const der = new Uint8Array(openssl('x509', '-in', certificateFile, '-outform', 'der'));
  const [pem, key, ca] = [certificateFile, keyFile, caFile].map((file) => readFileSync(file, 'utf8'));
  const [notBefore, notAfter] = `${openssl('x509', '-in', certificateFile, '-noout', '-dates')}`
    .match(/(?<==).*/g)
    .map((text) => new Date(text));
  expect(outlineCertificate(der)).toEqual({ name: 'lkup-test', notBefore, notAfter });
  for (const content of [der, toBytes(key + pem), Buffer.from(pem.replaceAll('\n', '\r\n'), 'utf16le')])
    expect(readCertificate(content)).toEqual(der);
  const request = openssl('req', '-new', '-key', keyFile, '-subj', '/CN=a', '-outform', 'der');
  for (const content of [
    toBytes(key),
    openssl('pkey', '-in', keyFile, '-outform', 'der'),
    request,
    der.subarray(0, -1),
  ])
    expect(() => readCertificate(content)).toThrow('not an X.509 certificate');
  expect(() => readCertificate(toBytes(pem + ca))).toThrow('2 certificates');
});

test('finds a GUID in a file, as bytes or as text, and prints the bytes', async () => {
  const guid = '33221100-5544-7766-8899-aabbccddeeff';
  const file = path.join(scratchFolder(), 'ad.ldif');
  const found = `dn: cn=a\nobjectGUID:: ABEiM0RVZneImaq7zN3u/w==\n\ndn: cn=b\nobjectGUID: ${guid}\n\n`;
  writeFileSync(file, `${found}dn: cn=c\nobjectGUID:: MyIRAFVEd2aImaq7zN3u/w==\n`);
  const { stdout } = await lkup(['search', file, `(objectGUID=${guid})`]);
  expect(readPrintedLdif(stdout)).toEqual(readPrintedLdif(found));
});

describeOn(SAMBA, (on) => {
  test('writes a GUID and a SID as the server does, and searches by them', async () => {
    const { asa, people } = on.team;
    const { objectGUID, objectSid } = on.tools.read(asa, 'objectGUID', 'objectSid').attributes;
    const [guid, sid] = [formatGuid(objectGUID[0]), formatSid(objectSid[0])];
    // Samba reads the written forms itself, which makes it a second opinion on them.
    expect(on.tools.search(people, `(&(objectGUID=${guid})(objectSid=${sid}))`).map(({ dn }) => dn)).toEqual([asa]);
    const { url, admin, caFile } = on.server;
    const signIn = ['-D', admin.dn, '-w', admin.password, '--ca-file', caFile];
    const filter = `(&(objectGUID={${guid}})(objectSid=${sid}))`;
    const { stdout } = await lkup(['search', url, ...signIn, '-b', people, filter, 'objectGUID', 'objectSid']);
    expect(readPrintedLdif(stdout)).toEqual([{ dn: asa, attributes: { objectGUID, objectSid } }]);
  });
});

const DATABASE = 'olcDatabase={1}mdb,cn=config';
const rule = (name, access) => `to attrs=${name} by * ${access}`;
// The first rule that names an attribute decides, so a stranger's view tells the order that the server really uses.
const RULES = [
  rule('title', 'none'),
  rule('title,mail', 'read'),
  ...['l', 'st', 'street', 'o', 'ou', 'initials', 'pager', 'mobile'].map((name) => rule(name, 'read')),
  rule('mail', 'none'),
];

describeOn(
  OPENLDAP,
  (on) => {
    const stored = () => on.tools.texts(DATABASE, 'olcAccess');
    const visible = async () => {
      const { stdout } = await lkup(['search', on.server.url, '-b', on.team.asa, '(sn=*)', 'mail', 'title']);
      return Object.keys(readPrintedLdif(stdout)[0].attributes).sort();
    };
    const extra = rule('title,mail', 'none');

    test.each([
      [
        'move',
        (all) => movingEdit('olcAccess', all, all[0], 1),
        (old) => [old[1], old[0], ...old.slice(2)],
        ['mail', 'title'],
      ],
      [
        'move far',
        (all) => orderedEdit('olcAccess', all, all[10], [toBytes(`{0}${RULES[10]}`)]),
        (old) => [RULES[10], ...old.toSpliced(10, 1)],
        [],
      ],
      [
        'insert',
        (all) => orderedEdit('olcAccess', all, undefined, [toBytes(`{1}${extra}`)]),
        (old) => old.toSpliced(1, 0, extra),
        [],
      ],
      ['edit', (all) => orderedEdit('olcAccess', all, all[1], [toBytes(extra)]), (old) => old.with(1, extra), []],
      ['remove', (all) => orderedEdit('olcAccess', all, all[0], []), (old) => old.slice(1), ['mail', 'title']],
      [
        'append',
        (all) => orderedEdit('olcAccess', all, undefined, [toBytes(extra)]),
        (old) => [...old, extra],
        ['mail'],
      ],
    ])('cn=config has the right order after "%s" and after its undo', async (_, edit, expected, seen) => {
      const session = await on.session();
      const before = stored();
      await session.edit(DATABASE, edit(before.map(toBytes)));
      const applied = await session.apply();
      const bodies = expected(before.map((text) => text.replace(/^\{\d+\}/, '')));
      expect(stored()).toEqual(bodies.map((body, index) => `{${index}}${body}`));
      expect(await visible()).toEqual(seen);
      await session.undo(applied);
      expect(stored()).toEqual(before);
      expect(await visible()).toEqual(['mail']);
    });
  },
  { access: RULES.map((each) => `access ${each}`), database: ['database config', `rootdn ${ADMIN.dn}`] },
);
