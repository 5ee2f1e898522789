import { existsSync } from 'node:fs';
import { COMPANY_BASE } from '../../electron/sample/company.ts';
import type { Certificates } from './certificates.ts';

export const ADMIN = { dn: `cn=admin,${COMPANY_BASE}`, password: 'secret' };

const SCHEMA_FOLDERS = ['/etc/ldap', '/etc/openldap', '/opt/homebrew/etc/openldap', '/usr/local/etc/openldap'].map(
  (folder) => `${folder}/schema`,
);
const MODULE_FOLDERS = ['/usr/lib/ldap', '/usr/lib64/openldap', '/usr/lib/openldap'];

export interface SlapdSettings {
  /** Lines for the global section. They override the usual ones. */
  global?: string[];
  /** Whether it asks for one from its own authority, or insists. */
  clientCertificates?: 'try' | 'demand';
  /** Access rules that come before the usual ones. */
  access?: string[];
  /** Loads syncprov, so that the company can be watched. */
  notifies?: boolean;
  /** Lines after the company's database. */
  database?: string[];
}

export function slapdConfig(folder: string, certificates: Certificates | undefined, settings: SlapdSettings): string {
  const schemas = SCHEMA_FOLDERS.find(existsSync);
  const modules = MODULE_FOLDERS.find(existsSync);
  // A module that is not there as a file is built in.
  const moduleFiles = [
    'back_mdb',
    'memberof',
    'refint',
    'dynlist',
    'ppolicy',
    ...(settings.notifies ? ['syncprov'] : []),
  ]
    .map((name) => `${modules}/${name}.so`)
    .filter(existsSync);
  return [
    ...['core', 'cosine', 'inetorgperson', 'nis', 'dyngroup'].map((name) => `include ${schemas}/${name}.schema`),
    "attributetype ( 2.16.840.1.113730.3.1.35 NAME 'thumbnailPhoto' SYNTAX 1.3.6.1.4.1.1466.115.121.1.40 SINGLE-VALUE )",
    "objectclass ( 1.3.6.1.4.1.32473.1 NAME 'badgeHolder' SUP top AUXILIARY MAY thumbnailPhoto )",
    "objectclass ( 1.3.6.1.4.1.32473.2 NAME 'remoteWorker' SUP ( inetOrgPerson $ residentialPerson ) STRUCTURAL )",
    ...moduleFiles.map((file) => `moduleload ${file}`),
    `pidfile "${folder}/slapd.pid"`,
    ...(certificates
      ? [
          ...(settings.clientCertificates
            ? [`TLSCACertificateFile "${certificates.caFile}"`, `TLSVerifyClient ${settings.clientCertificates}`]
            : []),
          `TLSCertificateFile "${certificates.certificateFile}"`,
          `TLSCertificateKeyFile "${certificates.keyFile}"`,
        ]
      : []),
    'allow bind_v2',
    'loglevel 0',
    'sockbuf_max_incoming_auth 67108864',
    'sizelimit size.soft=500 size.hard=500 size.prtotal=unlimited',
    ...(settings.global ?? []),
    'database mdb',
    `suffix ${COMPANY_BASE}`,
    `rootdn ${ADMIN.dn}`,
    `rootpw ${ADMIN.password}`,
    `directory "${folder}"`,
    'maxsize 8589934592',
    'dbnosync',
    'index objectClass,uid,member,manager eq',
    ...(settings.access ?? []),
    'access to attrs=userPassword by self write by anonymous auth',
    'access to * by self write by * read',
    ...(settings.notifies ? ['overlay syncprov'] : []),
    'overlay memberof',
    'overlay refint',
    'refint_attributes member manager',
    ...(settings.database ?? []),
    'database monitor',
    '',
  ].join('\n');
}
