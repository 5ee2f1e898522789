import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import path from 'node:path';
import { type Certificates, issueCertificates } from './certificates.ts';
import { LdapTools } from './ldap-tools.ts';
import { untilListening } from './loopback.ts';
import { BASE } from './names.ts';
import { reservePort } from './ports.ts';
import { findProgram } from './programs.js';
import { teamLdif } from './team.ts';
import { stopperOf, type TestServer } from './test-server.ts';

const DIRECTORY_MANAGER = { dn: 'cn=Directory Manager', password: 'Passw0rd!' };
const COLLATIONS = '/etc/dirsrv/config/slapd-collations.conf';
const OWN_SCHEMA = '/etc/dirsrv/schema/99user.ldif';

/** With this on, 389 DS 2.3 loses the entries below a subtree that is renamed. */
const KEEPS_NAMES_RIGHT = 'nsslapd-return-original-entrydn: off';

/** Why 389 DS cannot be started here, if it cannot. */
export function ds389Obstacle(): string | undefined {
  if (!findProgram('ns-slapd') || !findProgram('pk12util')) return '389 DS (389-ds-base) is not installed.';
  return existsSync(COLLATIONS) ? undefined : 'Only root and the group dirsrv may read the settings of 389 DS.';
}

/** 389 DS takes its certificate from an NSS database. */
function importCertificate(folder: string, { caFile, certificateFile, keyFile }: Certificates): void {
  const run = (command: string): unknown => {
    const [program = '', ...words] = command.split(' ');
    return execFileSync(program, words, { cwd: folder, stdio: 'pipe' });
  };
  const [ca, certificate, key] = [caFile, certificateFile, keyFile].map((file) => path.basename(file));
  run('certutil -N -d . --empty-password');
  // The server writes each certificate back to a file of this name.
  run(`certutil -A -d . -n authority -t CT,, -i ${ca}`);
  run(`openssl pkcs12 -export -in ${certificate} -inkey ${key} -name Server-Cert -passout pass:x -out server.p12`);
  run('pk12util -d . -i server.p12 -W x');
}

/** The package's own template, filled in as dscreate would, which takes ten seconds and listens on every address. */
function settings(folder: string, port: number, securePort: number): string {
  const values: Record<string, string> = {
    schema_dir: `${folder}/schema`,
    db_dir: `${folder}/db`,
    db_home_dir: `${folder}/db`,
    db_lib: 'bdb',
    ds_passwd: `{SHA}${createHash('sha1').update(DIRECTORY_MANAGER.password).digest('base64')}`,
    ds_port: `${port}\nnsslapd-listenhost: 127.0.0.1\nnsslapd-securelistenhost: 127.0.0.1\nnsslapd-securePort: ${securePort}\nnsslapd-security: on\n${KEEPS_NAMES_RIGHT}`,
    ds_suffix: BASE,
    ds_user: userInfo().username,
    fqdn: 'localhost',
    ldapi: `${folder}/ldapi`,
    ldapi_autobind: 'off',
    ldapi_enabled: 'off',
    rootdn: DIRECTORY_MANAGER.dn,
  };
  const template = readFileSync('/usr/share/dirsrv/data/template-dse.ldif', 'utf8')
    .replace(/%(\w+)%/g, (_, name: string) => values[name] ?? folder)
    .replace(/(^dn: cn=(MemberOf Plugin|referential integrity postoperation),[\s\S]*?pluginenabled: )off/gim, '$1on');
  return `${template.trimEnd()}

dn: cn=userRoot,cn=ldbm database,cn=plugins,cn=config
objectClass: extensibleObject
objectClass: nsBackendInstance
cn: userRoot
nsslapd-suffix: ${BASE}

dn: cn="${BASE}",cn=mapping tree,cn=config
objectClass: extensibleObject
objectClass: nsMappingTree
cn: ${BASE}
nsslapd-state: backend
nsslapd-backend: userRoot
`;
}

/** A throw-away 389 Directory Server on loopback, with memberOf and referential integrity, that holds the team. */
export async function startDs389(): Promise<TestServer> {
  // The name after `slapd-` also names a semaphore that is shared across the machine.
  const folder = mkdtempSync(path.join(tmpdir(), 'slapd-lkup'));
  for (const name of ['schema', 'db']) mkdirSync(path.join(folder, name));
  copyFileSync(COLLATIONS, path.join(folder, path.basename(COLLATIONS)));
  copyFileSync(OWN_SCHEMA, path.join(folder, 'schema', path.basename(OWN_SCHEMA)));
  const certificates = issueCertificates(folder);
  importCertificate(folder, certificates);
  const [port, securePort] = [await reservePort(), await reservePort()];
  writeFileSync(path.join(folder, 'dse.ldif'), settings(folder, port, securePort));
  // `-d` keeps it in the foreground. The number is its usual log level.
  const child = spawn(findProgram('ns-slapd') ?? 'ns-slapd', ['-D', folder, '-d', '266354688'], { stdio: 'ignore' });
  const stopServer = stopperOf(child, folder);
  const stop = async (): Promise<void> => {
    await stopServer();
    rmSync(`/dev/shm/sem.${path.basename(folder)}.stats`, { force: true });
  };
  await untilListening(securePort);
  const url = `ldaps://127.0.0.1:${securePort}`;
  const tools = new LdapTools(url, DIRECTORY_MANAGER, certificates.caFile);
  tools.modify(teamLdif('ds389'));
  return { url, ldapsUrl: url, caFile: certificates.caFile, admin: DIRECTORY_MANAGER, folder, tools, stop };
}
