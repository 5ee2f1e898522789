import { npm } from './run.js';
import { requireSystemPackages } from './system-packages.ts';

requireSystemPackages('slapd', 'ldap-utils', 'openssl', 'chromium');
for (const script of ['lint', 'typecheck', 'build', 'test:unit', 'test:e2e']) npm('run', script);
