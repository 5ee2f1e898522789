import { toBytes } from '../ldap/bytes.ts';
import type { Entry } from '../ldap/entry.ts';
import { EQUALITY_RULE_OIDS } from '../ldap/matching.ts';
import { STANDARD_ATTRIBUTES, STANDARD_CLASSES } from './standard-definitions.ts';
import { knownSyntax } from './syntaxes.ts';

export const STANDARD_SCHEMA_DN = 'cn=Standard schema';

const SYNTAX = '1.3.6.1.4.1.1466.115.121.1';
const matched = (rule: string, syntax: number, substrings?: string): string =>
  `EQUALITY ${rule}Match${substrings ? ` SUBSTR ${substrings}SubstringsMatch` : ''} SYNTAX ${SYNTAX}.${syntax}`;
const ordered = (rule: string, syntax: number): string => `ORDERING ${rule}OrderingMatch ${matched(rule, syntax)}`;

/** What each word of the table in standard-definitions.ts stands for. */
const TRAITS: Record<string, string> = {
  text: matched('caseIgnore', 15, 'caseIgnore'),
  exact: matched('caseExact', 15),
  printable: matched('caseIgnore', 44, 'caseIgnore'),
  ascii: matched('caseIgnoreIA5', 26, 'caseIgnoreIA5'),
  'ascii-whole': matched('caseIgnoreIA5', 26),
  'ascii-exact': matched('caseExactIA5', 26, 'caseExactIA5'),
  'ascii-exact-whole': matched('caseExactIA5', 26),
  address: matched('caseIgnoreList', 41, 'caseIgnoreList'),
  phone: matched('telephoneNumber', 50, 'telephoneNumber'),
  digits: matched('numericString', 36, 'numericString'),
  integer: ordered('integer', 27),
  time: ordered('generalizedTime', 24),
  boolean: matched('boolean', 7),
  dn: matched('distinguishedName', 12),
  'dn-uid': matched('uniqueMember', 34),
  oid: matched('objectIdentifier', 38),
  bytes: matched('octetString', 40),
  bits: matched('bitString', 6),
  uuid: 'EQUALITY caseIgnoreMatch SYNTAX 1.3.6.1.1.16.1',
  single: 'SINGLE-VALUE',
  kept: 'NO-USER-MODIFICATION USAGE directoryOperation',
};

const ARCS: Record<string, string> = {
  x500: '2.5.4',
  x500class: '2.5.6',
  cosine: '0.9.2342.19200300.100.1',
  cosineclass: '0.9.2342.19200300.100.4',
  inetorg: '2.16.840.1.113730.3.1',
  nis: '1.3.6.1.1.1.1',
  nisclass: '1.3.6.1.1.1.2',
};

function opening(oid: string, names: string): string {
  const quoted = names.split('/').map((name) => `'${name}'`);
  return `${oid.replace(/^[a-z]\w+/, (arc) => ARCS[arc] ?? arc)} NAME ${quoted.length > 1 ? `( ${quoted.join(' ')} )` : quoted[0]}`;
}

const rows = (table: string): string[][] =>
  table
    .trim()
    .split('\n')
    .map((row) => row.trim().split(' '));

function attributeType([oid = '', names = '', ...traits]: string[]): string {
  const expand = (trait: string): string =>
    TRAITS[trait] ?? (/^\d+$/.test(trait) ? `SYNTAX ${SYNTAX}.${trait}` : `SUP ${trait.slice(1)}`);
  return `( ${opening(oid, names)} ${traits.map(expand).join(' ')} )`;
}

function objectClass([oid = '', names = '', superior, type = '', ...attributes]: string[]): string {
  const list = (keyword: string, items: string[]): string[] =>
    items.length > 0 ? [`${keyword} ( ${items.join(' $ ')} )`] : [];
  const must = attributes.filter((name) => name.endsWith('!')).map((name) => name.slice(0, -1));
  const may = attributes.filter((name) => !name.endsWith('!'));
  return `( ${[opening(oid, names), ...(superior === '-' ? [] : [`SUP ${superior}`]), type.toUpperCase(), ...list('MUST', must), ...list('MAY', may)].join(' ')} )`;
}

/** The usual schema of RFC 4512, 4519, 4524, 2798 and 2307, for a file that brings none. */
export function standardSubschema(more: { attributeTypes?: string[]; objectClasses?: string[] } = {}): Entry {
  const syntaxes = Array.from({ length: 60 }, (_, number) => `${SYNTAX}.${number}`).filter(knownSyntax);
  const definitions = {
    objectClass: ['subschema'],
    objectClasses: [...rows(STANDARD_CLASSES).map(objectClass), ...(more.objectClasses ?? [])],
    attributeTypes: [...rows(STANDARD_ATTRIBUTES).map(attributeType), ...(more.attributeTypes ?? [])],
    matchingRules: EQUALITY_RULE_OIDS.map(([name, oid]) => `( ${oid} NAME '${name}' )`),
    ldapSyntaxes: syntaxes.map((oid) => `( ${oid} DESC '${knownSyntax(oid)?.name}' )`),
  };
  return {
    dn: STANDARD_SCHEMA_DN,
    attributes: Object.entries(definitions).map(([description, texts]) => ({
      description,
      values: texts.map(toBytes),
    })),
  };
}

/** For an attribute that a file uses and the standard schema lacks, so that it can still be searched. */
export const assumedAttributeType = (name: string): string =>
  `( ${name}-oid NAME '${name}' DESC 'Not in the schema; taken as text' ORDERING caseIgnoreOrderingMatch ${TRAITS.text} X-ASSUMED 'true' )`;

export const assumedClass = (name: string): string =>
  `( ${name}-oid NAME '${name}' DESC 'Not in the schema' AUXILIARY X-ASSUMED 'true' )`;
