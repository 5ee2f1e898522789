import { readFileSync } from 'node:fs';
import type { ServerSettings } from '../../shared/api/profiles.ts';
import { ds389Obstacle, startDs389 } from './ds389.ts';
import { type OpenLdapOptions, startOpenLdap } from './openldap.ts';
import { findProgram } from './programs.js';
import { sambaObstacle, startSamba } from './samba.ts';
import { ADMIN } from './slapd-config.ts';
import { type ServerKind, Team, teamLdif } from './team.ts';
import type { TestServer } from './test-server.ts';

export interface ServerChoice {
  kind: ServerKind;
  name: string;
  team: Team;
  /** Why it cannot be started here. Its tests are then skipped with this reason. */
  obstacle?: string;
  /** Only OpenLDAP takes options. */
  start(options?: OpenLdapOptions): Promise<TestServer>;
}

async function startOpenLdapWithTeam(options?: OpenLdapOptions): Promise<TestServer> {
  const server = await startOpenLdap({ seed: [], ...options });
  server.tools.modify(teamLdif('openldap'));
  return { ...server, admin: ADMIN };
}

const choice = (kind: ServerKind, name: string, start: ServerChoice['start'], obstacle?: string): ServerChoice => ({
  kind,
  name,
  start,
  obstacle,
  team: new Team(kind),
});

const openLdapObstacle = findProgram('slapd') ? undefined : 'slapd is not installed.';

export const OPENLDAP = choice('openldap', 'OpenLDAP', startOpenLdapWithTeam, openLdapObstacle);
export const SAMBA = choice('samba', 'Samba AD', startSamba, sambaObstacle());
export const DS389 = choice('ds389', '389 DS', startDs389, ds389Obstacle());
export const EVERY_SERVER = [OPENLDAP, SAMBA, DS389];

/** The parts of a profile that sign in as the server's administrator, and the password. */
export const asAdmin = ({
  admin,
  caFile,
}: TestServer): Pick<ServerSettings, 'bindDn' | 'ca'> & { password: string } => ({
  bindDn: admin.dn,
  password: admin.password,
  ca: { name: 'ca.pem', pem: readFileSync(caFile, 'utf8') },
});
