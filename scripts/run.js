// Plain JavaScript with no dependencies: this runs before anything is installed, on whichever Node is there.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '..');
export const OWN_NODE = path.join(ROOT, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node');

/** Whether `installPackages` started this process, whose caller will build if it needs to. */
export const isInstalling = () => process.env.LKUP_IS_INSTALLING === '1';

/**
 * Ends this process if the command fails.
 * @param {string} command
 * @param {string[]} args
 */
export function run(command, args) {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit' });
  if (error) console.error(`${command} could not be started: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string[]} args */
export function npm(...args) {
  const cli = process.env.npm_execpath;
  if (cli) run(process.execPath, [cli, ...args]);
  else run('npm', args);
}

/** Installs the packages unless those of this very lock file are there. */
export function installPackages() {
  const stampFile = path.join(ROOT, 'node_modules', '.lkup-installed');
  const stamp = createHash('sha256')
    .update(readFileSync(path.join(ROOT, 'package-lock.json')))
    .digest('hex');
  if (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== stamp) {
    // `npm ci` would first delete node_modules, which may hold the Node that is running.
    process.env.LKUP_IS_INSTALLING = '1';
    npm('install', '--no-save', '--include=dev', '--loglevel=error');
    delete process.env.LKUP_IS_INSTALLING;
    writeFileSync(stampFile, stamp);
  }
}
