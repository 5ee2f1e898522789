import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  appendFileSync,
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import writeFileAtomic from 'write-file-atomic';
import { companyEntries } from '../../electron/sample/company.ts';
import { formatLdifEntry } from '../../shared/formats/ldif-writer.ts';
import { type Entry, textsOf } from '../../shared/ldap/entry.ts';
import { issueCertificates } from './certificates.ts';
import { LdapTools } from './ldap-tools.ts';
import { untilListening } from './loopback.ts';
import { reservePort } from './ports.ts';
import { findProgram } from './programs.js';
import { type SlapdSettings, slapdConfig } from './slapd-config.ts';
import { CACHE } from './test-server.ts';

export interface OpenLdapOptions extends SlapdSettings {
  /** Loaded after the company. */
  entries?: Iterable<Entry>;
  /** Loaded instead of the company. */
  seed?: Entry[];
  /** The certificate's subjectAltName, or false for a server without TLS. */
  certificateNames?: string | false;
  /** Also listens on ::1, on the same ports. */
  hasIpv6?: boolean;
  environment?: NodeJS.ProcessEnv;
}

export interface OpenLdap {
  port: number;
  url: string;
  ldapsUrl: string;
  ldapiUrl: string;
  caFile: string;
  /** Scratch space that goes with the server. */
  folder: string;
  tools: LdapTools;
  halt(): Promise<void>;
  resume(): Promise<void>;
  /** Halts it and deletes its data. */
  stop(): Promise<void>;
}

/** Loading runs no overlays, so it is given the memberOf values that memberof would have made. */
function seedLdif(entries: Entry[]): string {
  const groupLines = new Map<string, string>();
  for (const group of entries) {
    for (const member of textsOf(group, 'member')) {
      groupLines.set(member, `${groupLines.get(member) ?? ''}memberOf:: ${Buffer.from(group.dn).toString('base64')}\n`);
    }
  }
  return entries.map((entry) => `${formatLdifEntry(entry).slice(0, -1)}${groupLines.get(entry.dn) ?? ''}\n`).join('');
}

/** Drawing the portraits takes over a second, and each test file has a process of its own. */
function companyLdif(): string {
  const sample = path.join(import.meta.dirname, '../../electron/sample');
  const hash = createHash('sha256').update(`${seedLdif}${formatLdifEntry}`);
  for (const name of readdirSync(sample)) hash.update(readFileSync(path.join(sample, name)));
  const file = path.join(CACHE, `company-${hash.digest('hex')}.ldif`);
  if (!existsSync(file)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileAtomic.sync(file, seedLdif(companyEntries()));
  }
  return readFileSync(file, 'utf8');
}

function writeSeed(file: string, { seed, entries = [] }: OpenLdapOptions): void {
  let pending = seed ? seedLdif(seed) : companyLdif();
  for (const entry of entries) {
    pending += formatLdifEntry(entry);
    if (pending.length < 2 ** 22) continue;
    appendFileSync(file, pending);
    pending = '';
  }
  appendFileSync(file, pending);
}

async function launch(slapd: string, config: string, urls: string[], env?: NodeJS.ProcessEnv): Promise<ChildProcess> {
  // A file, as a full pipe would stop slapd while a test waits for a tool.
  const logFile = `${config}.log`;
  const log = openSync(logFile, 'w');
  // `-d none` keeps it in the foreground, printing only errors and a line when it starts.
  const child = spawn(slapd, ['-d', 'none', '-f', config, '-h', urls.join(' ')], {
    stdio: ['ignore', 'ignore', log],
    env: { ...process.env, ...env },
  });
  closeSync(log);
  while (!readFileSync(logFile, 'utf8').includes('slapd starting')) {
    if (child.exitCode !== null || child.signalCode !== null)
      throw new Error(`slapd did not start:\n${readFileSync(logFile, 'utf8')}`);
    await setTimeout(5);
  }
  return child.on('exit', (code, signal) => {
    if (!child.killed) console.error(`slapd ended by itself (${signal ?? code}):\n${readFileSync(logFile, 'utf8')}`);
  });
}

/** A throw-away OpenLDAP on loopback that holds the fictional company. */
export async function startOpenLdap(options: OpenLdapOptions = {}): Promise<OpenLdap> {
  const slapd = findProgram('slapd');
  if (!slapd) throw new Error('slapd is not installed.');
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-slapd-'));
  const certificates =
    options.certificateNames === false ? undefined : issueCertificates(folder, options.certificateNames);
  const [config, seed] = [path.join(folder, 'slapd.conf'), path.join(folder, 'seed.ldif')];
  writeFileSync(config, slapdConfig(folder, certificates, options));
  writeSeed(seed, options);
  execFileSync(slapd, ['-T', 'add', '-q', '-f', config, '-l', seed], { stdio: 'pipe' });

  let child: ChildProcess | undefined;
  const port = await reservePort();
  const [url, ldapsUrl] = [`ldap://127.0.0.1:${port}`, `ldaps://127.0.0.1:${await reservePort()}`];
  const ldapiUrl = `ldapi://${encodeURIComponent(path.join(folder, 'ldapi'))}`;
  const resume = async (): Promise<void> => {
    const urls = certificates ? [url, ldapsUrl] : [url];
    const more = options.hasIpv6 ? urls.map((each) => each.replace('127.0.0.1', '[::1]')) : [];
    child = await launch(slapd, config, [ldapiUrl, ...more, ...urls], options.environment);
    // It prints that line just before it listens.
    await untilListening(port);
  };
  await resume();
  const kill = (): void => void child?.kill('SIGKILL');
  const halt = async (): Promise<void> => {
    if (child?.kill('SIGKILL')) await once(child, 'close');
  };
  process.on('exit', kill);
  const stop = async (): Promise<void> => {
    process.off('exit', kill);
    await halt();
    rmSync(folder, { recursive: true, force: true });
  };
  return {
    port,
    url,
    ldapsUrl,
    ldapiUrl,
    caFile: certificates?.caFile ?? '',
    folder,
    tools: new LdapTools(url),
    halt,
    resume,
    stop,
  };
}
