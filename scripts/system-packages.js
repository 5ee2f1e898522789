// Plain JavaScript with no dependencies, as `npm test` runs it while npm still installs.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { findChromium, findProgram } from '../e2e/servers/programs.js';
import { run } from './run.js';

/** @param {string} name */
const isInstalled = (name) =>
  spawnSync('dpkg-query', ['--status', name], { encoding: 'utf8' }).stdout?.includes('Status: install ok installed');

const PACKAGES = {
  slapd: () => findProgram('slapd'),
  'ldap-utils': () => findProgram('ldapsearch'),
  openssl: () => findProgram('openssl'),
  chromium: findChromium,
  'chromium-headless-shell': () => findProgram('chromium-headless-shell'),
  samba: () => findProgram('samba'),
  'samba-ad-provision': () => existsSync('/usr/share/samba/setup/ad-schema'),
  'samba-dsdb-modules': () => isInstalled('samba-dsdb-modules'),
  'samba-vfs-modules': () => isInstalled('samba-vfs-modules'),
  '389-ds-base': () => findProgram('ns-slapd'),
  'openssh-server': () => findProgram('sshd'),
  'openssh-client': () => findProgram('ssh-agent'),
  'libsasl2-modules': () => isInstalled('libsasl2-modules'),
  'libsasl2-modules-gssapi-mit': () => isInstalled('libsasl2-modules-gssapi-mit'),
  'krb5-kdc': () => findProgram('krb5kdc'),
  'krb5-user': () => findProgram('kinit'),
  'libkrb5-dev': () => isInstalled('libkrb5-dev'),
  'g++': () => findProgram('g++'),
  make: () => findProgram('make'),
  python3: () => findProgram('python3'),
};

const SERVICE_POLICY = '/usr/sbin/policy-rc.d';

/**
 * Debian starts a server as it installs it, on every address, unless this policy says no.
 * @param {() => void} install
 */
function withoutStartingServices(install) {
  const hasPolicy = existsSync(SERVICE_POLICY);
  if (!hasPolicy) writeFileSync(SERVICE_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    install();
  } finally {
    if (!hasPolicy) rmSync(SERVICE_POLICY);
  }
}

/** @typedef {keyof typeof PACKAGES} PackageName */

/** @param {PackageName[]} names */
export const missingOf = (...names) => names.filter((name) => !PACKAGES[name]());

/**
 * As root on Debian, installs those that are missing. Otherwise prints the command and gives false.
 * @param {PackageName[]} names
 */
export function provideSystemPackages(...names) {
  const missing = missingOf(...names);
  if (missing.length === 0) return true;
  const install = ['install', '-y', '--no-install-recommends', ...missing];
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) {
    console.error(
      `Missing: ${missing.join(', ')}. On Debian, run:\n\n  sudo apt-get update && sudo apt-get ${install.join(' ')}\n`,
    );
    return false;
  }
  run('apt-get', ['update']);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  withoutStartingServices(() => execFileSync('apt-get', install, { stdio: 'inherit', env }));
  return true;
}

/** @param {PackageName[]} names */
export function requireSystemPackages(...names) {
  if (!provideSystemPackages(...names)) process.exit(1);
}
