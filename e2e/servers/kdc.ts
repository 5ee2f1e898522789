import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { loadKerberos } from '../../electron/directory/ldap/sasl/kerberos-module.ts';
import { untilListening } from './loopback.ts';
import { reservePort } from './ports.ts';
import { findProgram } from './programs.js';
import { stopperOf } from './test-server.ts';

const REALM = 'EXAMPLE.TEST';
const KEY_TYPE = 'aes256-cts-hmac-sha1-96';

export function kdcObstacle(): string | undefined {
  if (!['krb5kdc', 'kdb5_util', 'ktutil', 'kinit'].every((name) => findProgram(name)))
    return 'Kerberos (krb5-kdc, krb5-user) is not installed.';
  return loadKerberos() ? undefined : 'The kerberos package is not built: `npm run kerberos`.';
}

export interface Kdc {
  /** For both the server and the client. The ticket cache in it starts empty. */
  environment: Record<string, string>;
  getTicket(): void;
  stop(): Promise<void>;
}

/** A throw-away realm on loopback, with `user` and the service ldap/localhost. Nothing is looked up in DNS. */
export async function startKdc(user: string): Promise<Kdc> {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-kdc-'));
  const port = await reservePort();
  const [config, keytab] = [path.join(folder, 'krb5.conf'), path.join(folder, 'keytab')];
  writeFileSync(
    config,
    `[libdefaults]
default_realm = ${REALM}
dns_lookup_kdc = false
dns_lookup_realm = false
dns_canonicalize_hostname = false
qualify_shortname = ""
udp_preference_limit = 1
[realms]
${REALM} = {
  kdc = 127.0.0.1:${port}
  kdc_listen = 127.0.0.1:${port}
  kdc_tcp_listen = 127.0.0.1:${port}
  master_key_type = ${KEY_TYPE}
  database_name = ${folder}/principal
  key_stash_file = ${folder}/stash
}
[logging]
default = FILE:${folder}/log
`,
  );
  const environment = {
    KRB5_CONFIG: config,
    KRB5_KDC_PROFILE: config,
    KRB5_KTNAME: keytab,
    KRB5CCNAME: `FILE:${folder}/tickets`,
    KRB5RCACHEDIR: folder,
  };
  const env = { ...process.env, ...environment };
  const run = (name: string, args: string[], input?: string): void =>
    void execFileSync(findProgram(name) ?? name, args, { env, input, stdio: 'pipe' });
  const [password, dump, principals] = [
    crypto.randomUUID(),
    `${folder}/dump`,
    [`${user}@${REALM}`, `ldap/localhost@${REALM}`],
  ];
  run('kdb5_util', ['create', '-s', '-P', password]);
  // kadmin.local comes only with the admin server. So the principals are copies of the master's, whose password we know.
  run('kdb5_util', ['dump', dump]);
  const lines = readFileSync(dump, 'utf8').split('\n');
  const master = lines.find((line) => line.includes('\tK/M@'))?.split('\t') ?? [];
  // These fields are the name's length, the name, and the flags that forbid tickets.
  const copies = principals.map((name) => Object.assign([...master], { 2: name.length, 6: name, 7: 0 }).join('\t'));
  writeFileSync(dump, `${lines.join('\n')}${copies.join('\n')}\n`);
  run('kdb5_util', ['load', dump]);
  const keys = principals.map((name) => `addent -password -p ${name} -k 1 -e ${KEY_TYPE} -s ${REALM}KM\n${password}\n`);
  run('ktutil', [], `${keys.join('')}wkt ${keytab}\n`);
  const stop = stopperOf(spawn(findProgram('krb5kdc') ?? 'krb5kdc', ['-n'], { env, stdio: 'ignore' }), folder);
  await untilListening(port);
  return { environment, getTicket: () => run('kinit', ['-k', '-t', keytab, user]), stop };
}
