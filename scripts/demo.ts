import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { startOpenLdap } from '../e2e/servers/openldap.ts';
import { ADMIN } from '../e2e/servers/slapd-config.ts';
import { readCaFile } from '../electron/profiles/ca-file.ts';
import { temporaryProfile } from '../electron/profiles/profile-rules.ts';
import { ProfileStore } from '../electron/profiles/profile-store.ts';
import { buildAll } from './bundles.ts';
import { fetchElectron, launch } from './launcher.ts';
import { requireSystemPackages } from './system-packages.js';

const args = process.argv.slice(2);
requireSystemPackages('slapd', 'openssl');
await buildAll();
fetchElectron(args);
const server = await startOpenLdap({ notifies: true });
try {
  // What the demo stores goes away with its server.
  const home = path.join(server.folder, 'home');
  const ca = readCaFile('demo-ca.pem', readFileSync(server.caFile));
  const profile = temporaryProfile(server.url, { bindDn: ADMIN.dn, startTls: true, ca });
  await new ProfileStore(home).save({ ...profile, id: 'demo', name: 'Demo' });
  console.error(`Demo server: ${server.url}, bind DN ${ADMIN.dn}, password "${ADMIN.password}".`);
  await once(launch([...args, '-w', ADMIN.password, 'Demo'], { LKUP_HOME: home, LKUP_IMPORT_FROM: home }), 'exit');
} finally {
  await server.stop();
}
