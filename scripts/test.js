// Plain JavaScript with no dependencies, so that the system's packages and npm's can install at the same time.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { installPackages, npm, OWN_NODE, ROOT } from './run.js';
import { missingOf } from './system-packages.js';

const scripts = import.meta.dirname;
const installing = once(
  spawn(process.execPath, [path.join(scripts, 'test-packages.js')], { stdio: 'inherit' }),
  'exit',
);
installPackages();
const [status] = await installing;
if (status !== 0) {
  console.error('The tests need slapd, ldap-utils, openssl and Chromium. See the message above.');
  process.exit(1);
}
if (missingOf('krb5-kdc', 'libkrb5-dev', 'g++', 'make', 'python3').length === 0)
  spawnSync(OWN_NODE, [path.join(scripts, 'kerberos.ts')], { stdio: 'inherit' });
// The tests start Node hundreds of times.
process.env.NODE_COMPILE_CACHE = path.join(ROOT, 'node_modules/.cache/compiled');
for (const script of ['lint', 'typecheck', 'build', 'test:unit', 'test:e2e']) npm('run', script);
