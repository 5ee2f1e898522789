import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { scratchFolder } from '../../electron/session.test-support.ts';
import { ADMIN } from '../servers/slapd-config.ts';

export const CLI = path.join(import.meta.dirname, '../../dist/cli.js');
export const AS_ADMIN = ['-D', ADMIN.dn, '-w', ADMIN.password];

/** The Node that started npm, where there is one: the oldest at hand, and the one that an installed lkup would get. */
const NODE = process.env.npm_node_execpath ?? process.execPath;

export function spawnLkup(args, home = scratchFolder()) {
  return spawn(NODE, [CLI, ...args], { env: { ...process.env, LKUP_HOME: home, DISPLAY: '', WAYLAND_DISPLAY: '' } });
}

export async function lkup(args, home, input = '') {
  const child = spawnLkup(args, home);
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status, stdout, stderr };
}
