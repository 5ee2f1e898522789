import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { issueCertificates } from '../../e2e/servers/certificates.ts';
import { DEFAULT_SEARCH_ATTRIBUTES } from '../../shared/api/profiles.ts';
import { storedText } from '../session.test-support.ts';
import { imported, sessionWith } from './importing.test-support.ts';
import { STUDIO_PASSWORD, STUDIO_XML, SYSTEM_CONF, studioFile } from './samples.test-support.ts';

const subjectsOf = (notes) => notes.flatMap((note) => /^Not carried over: (.*?)\.(?: |$)/.exec(note)?.[1] ?? []);

describe('.tklkup', () => {
  test('every directive is carried over, or named', async () => {
    const { profiles, notes, problems } = await imported({
      '.tklkup': `# server: commented.test
SERVER: a.test: o=Acme Labs, c=US  \nserver:b.test
Port: 1389 \nsslport: 1636
binddn: cn=Manager, o=a:b
attribute: uid
attribute: rfc822mailbox
base: o=first
base: o=second
mybase: 1
followref:
limit: 100
nismapname
automountMapName
hand: left
font: { MS Sans Serif } 10
mwwidth: 600
mwheight: 430
colour: green`,
    });
    const common = { bindDn: 'cn=Manager, o=a:b', searchAttributes: ['uid', 'rfc822mailbox'], startTls: false };
    expect(profiles).toMatchObject([
      { ...common, name: 'a.test', url: 'ldap://a.test:1389', base: 'o=Acme Labs, c=US' },
      { ...common, name: 'b.test', url: 'ldap://b.test:1389', base: 'o=first' },
    ]);
    expect(subjectsOf(notes)).toEqual([
      'sslport',
      'base o=second',
      'followref',
      'limit, nismapname, automountMapName',
      'font, mwwidth, mwheight',
      'colour',
    ]);
    expect(problems).toEqual([]);
  });

  test.each([
    ['server: a.test', 'ldap://a.test:389', ''],
    ['server: a.test:', 'ldap://a.test:389', ''],
    ['server: a.test\nport: 636', 'ldaps://a.test:636', ''],
    ['server: a.test\nport: 1636\nsslport: 1636', 'ldaps://a.test:1636', ''],
    ['server: a.test:1389: o=x:y', 'ldap://a.test:1389', 'o=x:y'],
    ['server: [::1] : o=x', 'ldap://[::1]:389', 'o=x'],
  ])('%j', async (text, url, base) => {
    const { profiles } = await imported({ '.tklkup': text });
    expect(profiles).toMatchObject([{ url, base, searchAttributes: DEFAULT_SEARCH_ATTRIBUTES }]);
  });

  test.each([
    ['server: b.test: People', /^\.tklkup, line 2: The DN is not valid/, 1],
    ['server: b test', /^\.tklkup, line 2: A host name or address is expected/, 1],
    ['server b.test', /^\.tklkup, line 2: A keyword and its value are expected/, 1],
    ['attribute: given name', /^\.tklkup, line 2: An attribute name/, 1],
    ['port: 63x', /^\.tklkup, line 2: The port must be/, 0],
    ['binddn: cn=a,,', /^\.tklkup, line 2: The DN is not valid/, 0],
  ])('%j is an error', async (line, message, count) => {
    const { profiles, problems } = await imported({ '.tklkup': `server: a.test\n${line}\n` });
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(profiles).toHaveLength(count);
  });
});

describe('ldap.conf', () => {
  const STOCK = '#BASE\tdc=example,dc=com\n#URI\tldap://a.test\n\nTLS_CACERT\t/etc/ssl/certs/ca-certificates.crt\n';

  test('a file that names no server offers nothing, and the bundle of the system is not copied', async () => {
    expect((await imported({ [SYSTEM_CONF]: STOCK })).sources).toEqual([]);
    const { profiles, notes } = await imported({ [SYSTEM_CONF]: STOCK, '.ldaprc': 'URI ldaps://a.test' });
    expect([profiles.length, profiles[0].ca, notes]).toEqual([1, undefined, []]);
  });

  test("the system's file and the user's combine", async () => {
    const { profiles, notes, sources } = await imported({
      [SYSTEM_CONF]: `URI ldap://old.test\nBASE o=system\nBINDDN cn=ignored\nbindpw hunter2\nNETWORK_TIMEOUT 5\nTLS_REQCERT never`,
      ldaprc: 'uri ldaps://a.test ldaps://b.test:1636/,ldaps://[::1]\nBASE o=overridden\nTIMEOUT 40\nSIZELIMIT 12',
      '.ldaprc': '  Base\tou=IT staff,o="Acme, Inc"  \nBINDDN cn=me\nKEEPALIVE_IDLE 60\nTLS_CRLCHECK all',
    });
    expect(profiles).toMatchObject([
      {
        url: 'ldaps://a.test:636',
        fallbackUrls: ['ldaps://b.test:1636', 'ldaps://[::1]:636'],
        base: 'ou=IT staff,o="Acme, Inc"',
        bindDn: 'cn=me',
        connectTimeoutMs: 5000,
        stallTimeoutMs: 40_000,
        keepAliveMs: 60_000,
      },
    ]);
    expect(subjectsOf(notes)).toEqual([
      'BINDDN of etc/ldap/ldap.conf',
      'URI in line 1 of etc/ldap/ldap.conf',
      'TLS_REQCERT never',
      'the password in the file',
      'SIZELIMIT',
      'TLS_CRLCHECK',
    ]);
    expect(JSON.stringify(sources)).not.toContain('hunter2');
  });

  test.each([
    ['HOST a.test b.test:10\nPORT 20', [{ url: 'ldap://a.test:20', fallbackUrls: ['ldap://b.test:10'] }]],
    ['URI ldap://a.test\nHOST ::1', [{ url: 'ldap://[::1]:389' }]],
    ['URI ldap:///\nVERSION 2\nTIMEOUT -1', [{ url: 'ldap://localhost:389', version: 2 }]],
    ['URI ldaps://a.test ldap://b.test', [{ url: 'ldaps://a.test:636' }, { url: 'ldap://b.test:389' }]],
    ['URI ldapi://%2Ftmp%2Fs\nSASL_MECH external', [{ url: 'ldapi://%2Ftmp%2Fs', sasl: { mechanism: 'EXTERNAL' } }]],
    ['HOST a.test\nSASL_MECH GSSAPI\nBINDDN cn=a', [{ sasl: { mechanism: 'GSSAPI' }, bindDn: '', startTls: true }]],
    ['HOST a.test\nSASL_MECH NTLM\nBINDDN cn=a', [{ bindDn: 'cn=a' }]],
    [
      'HOST a.test\nSASL_MECH NTLM DIGEST-MD5\nSASL_AUTHCID me\nSASL_AUTHZID u:you\nSASL_REALM R',
      [{ sasl: { mechanism: 'DIGEST-MD5', user: 'me', authorizationId: 'u:you', realm: 'R' } }],
    ],
  ])('%j', async (text, expected) => {
    expect(await imported({ '.ldaprc': text })).toMatchObject({ profiles: expected, problems: [] });
  });

  const withCertificates = (folder) => {
    const { caFile, certificateFile, keyFile } = issueCertificates(folder);
    const tls = `TLS_CACERT ${caFile}\nTLS_CERT ${certificateFile}\nTLS_KEY ${keyFile}`;
    return { '.ldaprc': `URI ldap://a.test\nSASL_MECH EXTERNAL\n${tls}` };
  };

  test('the CA is copied, and the private key stays where it is', async () => {
    const { importAll, folder, app, home } = sessionWith(withCertificates);
    const [profile] = (await importAll()).profiles;
    expect(profile).toMatchObject({ startTls: true, sasl: { mechanism: 'EXTERNAL' } });
    expect(profile.ca).toEqual({ name: 'ca.pem', pem: readFileSync(`${folder}/ca.pem`, 'utf8') });
    const paths = Object.values(app.profiles.keyFiles.pathsFor(profile));
    expect(paths).toEqual([`${folder}/server.pem`, `${folder}/server.key`]);
    expect(storedText(home)).not.toContain('PRIVATE KEY');
  });

  test('a chosen file has no other file opened, and that is said', async () => {
    const { importAll, choose, folder } = sessionWith(withCertificates);
    const { profiles, notes } = await importAll(await choose('ldaprc', readFileSync(`${folder}/.ldaprc`)));
    const [{ ca, clientCertificate, sasl }] = profiles;
    expect([ca, clientCertificate, sasl]).toEqual([undefined, undefined, undefined]);
    expect(subjectsOf(notes)).toEqual(['sign-in by EXTERNAL', 'TLS_CACERT', 'TLS_CERT', 'TLS_KEY']);
    expect(notes.at(-1)).toContain('lkup did not open server.key');
  });

  test.each([
    ['TLS_CACERT $/gone.pem', 'gone.pem cannot be read: there is no such file'],
    ['TLS_CACERT $/.ldaprc', '.ldaprc does not hold a certificate'],
    ['TLS_CACERT $', 'is not a regular file'],
    ['TLS_CACERT ca.pem', 'ca.pem is not a full local path'],
    ['TLS_CERT $/.ldaprc\nTLS_KEY $/gone.key', 'It needs both TLS_CERT and TLS_KEY'],
  ])('%j is named, and the server still offered', async (lines, note) => {
    const found = await imported((folder) => ({ '.ldaprc': `URI ldaps://a.test\n${lines.replaceAll('$', folder)}` }));
    expect(found.notes.join()).toContain(note);
    expect(found.profiles.map(({ ca, clientCertificate }) => ca ?? clientCertificate)).toEqual([undefined]);
  });

  test.each([
    ['URI http://b.test', 'it must start with ldap://'],
    ['URI ldap://me:hunter2@b.test', 'cannot hold a user name or password'],
    ['URI "ldap://b.test"', 'neither quotes nor a comment'],
    ['HOST b.test # the new one', 'neither quotes nor a comment'],
    ['PORT 70000', 'The port must be'],
    ['BASE People', 'The DN is not valid'],
    ['hunter2', 'A keyword and its value are expected'],
  ])("%j is an error that leaves the system's server", async (line, cause) => {
    const found = await imported({ [SYSTEM_CONF]: 'URI ldaps://a.test', '.ldaprc': `# mine\n${line}` });
    expect(found.problems).toEqual([expect.stringMatching(`^.ldaprc, line 2: .*${cause}`)]);
    expect(found.profiles).toMatchObject([{ url: 'ldaps://a.test:636', base: '' }]);
    expect(JSON.stringify(found.sources)).not.toContain('hunter2');
  });
});

describe('connections.xml', () => {
  const simple = { authMethod: 'SIMPLE', bindPrincipal: 'cn=admin', bindPassword: STUDIO_PASSWORD };

  test.each([
    [{ name: 'R &amp; D', encryptionMethod: 'LDAPS', port: 636 }, { name: 'R & D', url: 'ldaps://a.test:636' }, []],
    [{ encryptionMethod: 'START_TLS', host: '::1' }, { url: 'ldap://[::1]:389', startTls: true }, []],
    [{ readOnly: true, timeout: 5000 }, { isReadOnly: true, connectTimeoutMs: 5000, stallTimeoutMs: 5000 }, []],
    [{ options: { fetchBaseDns: false, baseDn: 'o=x' } }, { base: 'o=x' }, []],
    [{ options: { fetchBaseDns: true, baseDn: 'o=x' }, bindPrincipal: 'cn=old' }, { base: '', bindDn: '' }, []],
    [
      { options: { timeLimit: 9, referralsHandlingMethod: 1 } },
      {},
      ['the search options', 'following referrals at once'],
    ],
    [{ ...simple, bindPrincipal: 'ACME\\me' }, { bindDn: 'ACME\\me' }, ['the password in the file']],
    [{ authMethod: 'SASL_CRAM_MD5', bindPrincipal: 'me' }, { bindDn: '' }, ['sign-in by SASL_CRAM_MD5']],
    [
      { authMethod: 'SASL_DIGEST_MD5', bindPrincipal: 'me', saslRealm: 'R', saslQop: 'AUTH_CONF' },
      { sasl: { mechanism: 'DIGEST-MD5', user: 'me', realm: 'R' }, bindDn: '', startTls: true },
      ["SASL's own signing and encryption"],
    ],
    [
      { authMethod: 'SASL_GSSAPI', krb5Config: 'MANUAL' },
      { sasl: { mechanism: 'GSSAPI' }, startTls: true },
      ['the Kerberos settings'],
    ],
  ])('%j', async (connection, expected, subjects) => {
    const { profiles, sources } = await imported({ [STUDIO_XML]: studioFile(connection) });
    expect(profiles).toMatchObject([expected]);
    expect(subjectsOf(sources[0].servers[0].notes)).toEqual(subjects);
  });

  test('a password is neither sent to the window nor kept, even with a keychain', async () => {
    const keychain = { isAvailable: async () => true, seal: async (text) => Buffer.from(text) };
    const { importAll, home } = sessionWith({ [STUDIO_XML]: studioFile(simple) }, { keychain });
    const found = await importAll();
    expect(storedText(home)).toContain('cn=admin');
    expect(JSON.stringify(found) + storedText(home)).not.toContain(STUDIO_PASSWORD);
  });

  test.each(['a"/></Walrus>', 'a" Walrus="1" Walrus="2', 'a&Walrus;', 'a"Walrus'])(
    'the error for the unescaped password %j shows none of it',
    async (bindPassword) => {
      const { problems, sources } = await imported({ [STUDIO_XML]: studioFile({ ...simple, bindPassword }) });
      expect(problems).toEqual([expect.stringContaining('connections.xml, line 3: the XML is not well-formed')]);
      expect(JSON.stringify(sources)).not.toContain('Walrus');
    },
  );

  test('a damaged connection is reported, and is not taken as unencrypted', async () => {
    const file = studioFile({ encryptionMethod: 'TLS' }, { name: 'Good' }, { port: 'x' }, { host: '' });
    const { profiles, problems } = await imported({ [STUDIO_XML]: file });
    expect(profiles).toMatchObject([{ name: 'Good' }]);
    expect(problems.map((message) => message.replace(`${STUDIO_XML}, `, ''))).toEqual([
      'line 3: The encryption "TLS" is not NONE, LDAPS or START_TLS.',
      'line 5: The port must be a number from 1 to 65535.',
      'line 6: A host name or address is expected.',
    ]);
  });
});
