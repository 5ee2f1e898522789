// Installs the system packages of the tests. The tests of a server that is missing are skipped.
import { findHeadlessChromium } from '../e2e/servers/programs.js';
import { missingOf, provideSystemPackages } from './system-packages.js';

const REQUIRED = /** @type {const} */ (['slapd', 'ldap-utils', 'openssl']);

provideSystemPackages(
  ...REQUIRED,
  'chromium-headless-shell',
  'samba',
  'samba-ad-provision',
  'samba-dsdb-modules',
  'samba-vfs-modules',
  '389-ds-base',
  'openssh-server',
  'openssh-client',
  'libsasl2-modules',
  'krb5-kdc',
  'krb5-user',
  'libsasl2-modules-gssapi-mit',
  'libkrb5-dev',
  'g++',
  'make',
  'python3',
);
if (missingOf(...REQUIRED).length > 0 || !findHeadlessChromium()) process.exitCode = 1;
