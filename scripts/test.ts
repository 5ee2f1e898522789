import path from 'node:path';
import { CACHE } from '../e2e/servers/test-server.ts';
import { provideKerberos } from './provide-kerberos.ts';
import { npm } from './run.js';
import { provideSystemPackages, requireSystemPackages } from './system-packages.ts';

requireSystemPackages('slapd', 'ldap-utils', 'openssl', 'chromium');
provideSystemPackages('chromium-headless-shell');
// The tests of a server that is missing are skipped.
provideSystemPackages('samba', 'samba-ad-provision', 'samba-dsdb-modules', 'samba-vfs-modules', '389-ds-base');
provideSystemPackages('openssh-server', 'openssh-client', 'libsasl2-modules');
if (
  provideSystemPackages('krb5-kdc', 'krb5-user', 'libsasl2-modules-gssapi-mit', 'libkrb5-dev', 'g++', 'make', 'python3')
)
  provideKerberos();
// The tests start Node hundreds of times.
process.env.NODE_COMPILE_CACHE = path.join(CACHE, 'compiled');
for (const script of ['lint', 'typecheck', 'build', 'test:unit', 'test:e2e']) npm('run', script);
