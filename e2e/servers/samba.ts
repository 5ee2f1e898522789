import { execFileSync, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { type Certificates, issueCertificates } from './certificates.ts';
import { LdapTools } from './ldap-tools.ts';
import { untilListening } from './loopback.ts';
import { findProgram } from './programs.js';
import { AD_BASE, AD_DOMAIN, AD_REALM, teamLdif } from './team.ts';
import { CACHE, stopperOf, type TestServer } from './test-server.ts';

const AD_ADMIN = { dn: `CN=Administrator,CN=Users,${AD_BASE}`, password: 'Passw0rd!' };

/** Why Samba cannot be started here, if it cannot. */
export function sambaObstacle(): string | undefined {
  if (!findProgram('samba') || !existsSync('/usr/share/samba/setup/ad-schema'))
    return 'Samba (samba, samba-ad-provision, samba-dsdb-modules, samba-vfs-modules) is not installed.';
  return process.getuid?.() === 0 ? undefined : 'Samba listens on ports 389 and 636 only, which takes root.';
}

/** Provisioning takes seconds, so servers start from a copy. It is made anew each day, as its passwords age. */
function provisionedDomain(): string {
  const domain = path.join(CACHE, `samba-${new Date().toISOString().slice(0, 10)}`);
  if (existsSync(domain)) return domain;
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-provision-'));
  const config = path.join(folder, 'empty.conf');
  writeFileSync(config, '');
  const flags = {
    configfile: config,
    targetdir: folder,
    realm: AD_REALM,
    domain: AD_DOMAIN,
    'host-name': 'dc1',
    'host-ip': '127.0.0.1',
    'host-ip6': '::1',
    'server-role': 'dc',
    'dns-backend': 'NONE',
    adminpass: AD_ADMIN.password,
  };
  const words = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  execFileSync('samba-tool', ['domain', 'provision', ...words], { stdio: 'pipe' });
  const copy = mkdtempSync(path.join(CACHE, 'partial-'));
  cpSync(path.join(folder, 'private'), copy, { recursive: true });
  rmSync(folder, { recursive: true });
  try {
    renameSync(copy, domain);
  } catch (error) {
    // Another test process was faster.
    if (!existsSync(domain)) throw error;
    rmSync(copy, { recursive: true });
  }
  return domain;
}

function sambaConfig(folder: string, host: string, certificates: Certificates): string {
  const settings = {
    'netbios name': 'DC1',
    realm: AD_REALM,
    workgroup: AD_DOMAIN,
    'server role': 'active directory domain controller',
    'server services': 'ldap',
    interfaces: `${host}/8`,
    'bind interfaces only': 'yes',
    'disable netbios': 'yes',
    'multicast dns register': 'no',
    'allow dns updates': 'disabled',
    // Otherwise a changed password goes on working for an hour.
    'old password allowed period': '0',
    'private dir': `${folder}/private`,
    'binddns dir': folder,
    'state directory': folder,
    'cache directory': folder,
    'lock directory': folder,
    'pid directory': folder,
    'ncalrpc dir': `${folder}/ncalrpc`,
    'winbindd socket directory': `${folder}/winbindd`,
    'log file': `${folder}/log`,
    'tls keyfile': certificates.keyFile,
    'tls certfile': certificates.certificateFile,
    'tls cafile': certificates.caFile,
  };
  return `[global]\n${Object.entries(settings)
    .map(([name, value]) => `${name} = ${value}\n`)
    .join('')}`;
}

/** A throw-away Active Directory domain controller that holds the team. Its ports are fixed, so it takes a loopback address of its own. */
export async function startSamba(): Promise<TestServer & { host: string }> {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-samba-'));
  const host = `127.${randomInt(1, 255)}.${randomInt(1, 255)}.${randomInt(2, 255)}`;
  const certificates = issueCertificates(folder, `IP:${host}`);
  chmodSync(certificates.keyFile, 0o600);
  cpSync(provisionedDomain(), path.join(folder, 'private'), { recursive: true });
  const config = path.join(folder, 'smb.conf');
  writeFileSync(config, sambaConfig(folder, host, certificates));
  // With `-i` it also ends when its standard input does, that is, with this process.
  const child = spawn(findProgram('samba') ?? 'samba', ['-s', config, '-i', '-M', 'single'], {
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const stop = stopperOf(child, folder);
  await untilListening(636, host);
  const url = `ldaps://${host}`;
  const tools = new LdapTools(url, AD_ADMIN, certificates.caFile);
  tools.modify(teamLdif('samba'));
  return { host, url, ldapsUrl: url, caFile: certificates.caFile, admin: AD_ADMIN, folder, tools, stop };
}
