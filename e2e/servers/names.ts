import { COMPANY_BASE } from '../../electron/sample/company.ts';

export const BASE = COMPANY_BASE;
export const PEOPLE = `ou=People,${BASE}`;
export const GROUPS = `ou=Groups,${BASE}`;
export const HOSTS = `ou=Hosts,${BASE}`;
export const ALUMNI = `ou=Alumni,${BASE}`;
export const ODDITIES = `ou=Oddities,${BASE}`;
export const ASA = `uid=abergstrom,${PEOPLE}`;
export const ANDERS = `uid=ajensen,${PEOPLE}`;
export const AMELIE = `uid=adubois,${PEOPLE}`;

/** With an empty label the resolver fails at once, and sends no query anywhere. */
export const UNKNOWN_HOST = 'no-such-host..invalid';
