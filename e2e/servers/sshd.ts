import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import path from 'node:path';
import { KEY_PASSPHRASE } from './certificates.ts';
import { untilListening } from './loopback.ts';
import { reservePort } from './ports.ts';
import { findProgram } from './programs.js';
import { stopperOf } from './test-server.ts';

export const sshdObstacle = (): string | undefined =>
  findProgram('sshd') && findProgram('ssh-agent') && process.platform !== 'win32'
    ? undefined
    : 'OpenSSH (openssh-server, openssh-client) is not installed.';

export interface Sshd {
  port: number;
  user: string;
  /** Holds the host keys `host_ed25519` and `host_ecdsa`, the authorized keys `plain` and `locked`, and `stranger`. */
  folder: string;
  fingerprintOf(name: string): string;
  stop(): Promise<void>;
}

/** A throw-away sshd on loopback. It admits only this user, with its own keys, and only to forward. */
export async function startSshd(methods = 'publickey'): Promise<Sshd> {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-sshd-'));
  const keygen = (...args: string[]): string => execFileSync('ssh-keygen', args, { cwd: folder, encoding: 'utf8' });
  for (const name of ['host_ed25519', 'plain', 'stranger']) keygen('-q', '-t', 'ed25519', '-N', '', '-f', name);
  keygen('-q', '-t', 'ecdsa', '-N', '', '-f', 'host_ecdsa');
  keygen('-q', '-t', 'ed25519', '-a', '1', '-N', KEY_PASSPHRASE, '-f', 'locked');
  const file = (name: string): string => path.join(folder, name);
  writeFileSync(file('authorized'), ['plain', 'locked'].map((name) => readFileSync(file(`${name}.pub`))).join(''));
  const port = await reservePort();
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${file('host_ed25519')}`,
    `HostKey ${file('host_ecdsa')}`,
    `AuthorizedKeysFile ${file('authorized')}`,
    'PidFile none',
    'StrictModes no',
    'UsePAM no',
    `AuthenticationMethods ${methods}`,
    `AllowUsers ${userInfo().username}`,
    'MaxSessions 0',
  ];
  writeFileSync(file('config'), `${settings.join('\n')}\n`);
  // As root it insists on this empty folder, which Debian makes only when it starts its own sshd.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true, mode: 0o755 });
  const child = spawn(findProgram('sshd') ?? 'sshd', ['-D', '-e', '-f', file('config')], { stdio: 'ignore' });
  const stop = stopperOf(child, folder);
  await untilListening(port);
  const fingerprintOf = (name: string): string => keygen('-l', '-f', `${name}.pub`).split(' ')[1] ?? '';
  return { port, user: userInfo().username, folder, fingerprintOf, stop };
}

/** An agent of its own that holds one key. */
export async function startAgent(keyFile: string): Promise<{ socket: string; stop(): Promise<void> }> {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-agent-'));
  const socket = path.join(folder, 'socket');
  const child = spawn('ssh-agent', ['-D', '-a', socket], { stdio: ['ignore', 'pipe', 'ignore'] });
  const stop = stopperOf(child, folder);
  // It prints its variables once it listens.
  await once(child.stdout, 'data');
  execFileSync('ssh-add', ['-'], {
    input: readFileSync(keyFile),
    env: { ...process.env, SSH_AUTH_SOCK: socket },
    stdio: 'pipe',
  });
  return { socket, stop };
}
