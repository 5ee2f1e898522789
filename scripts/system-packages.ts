import { execFileSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { findChromium, findProgram } from '../e2e/servers/programs.ts';
import { run } from './run.js';

const PACKAGES = {
  slapd: () => findProgram('slapd'),
  'ldap-utils': () => findProgram('ldapsearch'),
  openssl: () => findProgram('openssl'),
  chromium: findChromium,
};

const SERVICE_POLICY = '/usr/sbin/policy-rc.d';

/** Debian starts a server as it installs it, on every address, unless this policy says no. */
function withoutStartingServices(install: () => void): void {
  const hasPolicy = existsSync(SERVICE_POLICY);
  if (!hasPolicy) writeFileSync(SERVICE_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    install();
  } finally {
    if (!hasPolicy) rmSync(SERVICE_POLICY);
  }
}

/** As root on Debian, installs those that are missing. Otherwise prints the command and ends the process. */
export function requireSystemPackages(...names: (keyof typeof PACKAGES)[]): void {
  const missing = names.filter((name) => !PACKAGES[name]());
  if (missing.length === 0) return;
  const install = ['install', '-y', '--no-install-recommends', ...missing];
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) {
    console.error(
      `Missing: ${missing.join(', ')}. On Debian, run:\n\n  sudo apt-get update && sudo apt-get ${install.join(' ')}\n`,
    );
    process.exit(1);
  }
  run('apt-get', ['update']);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  withoutStartingServices(() => execFileSync('apt-get', install, { stdio: 'inherit', env }));
}
