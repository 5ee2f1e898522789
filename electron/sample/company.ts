import { createHash } from 'node:crypto';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { escapeDnValue } from '../../shared/ldap/dn.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { type PersonName, personNames } from './names.ts';
import { drawPortrait } from './portrait.ts';
import { seededRandom } from './random.ts';

export const COMPANY_BASE = 'dc=example,dc=com';
export const COMPANY_PASSWORD = 'sample-password';
const PEOPLE = `ou=People,${COMPANY_BASE}`;
const ODDITIES = `ou=Oddities,${COMPANY_BASE}`;

type Value = string | Uint8Array;

export function entryOf(dn: string, attributes: Record<string, Value | Value[]>): Entry {
  return {
    dn,
    attributes: Object.entries(attributes)
      .map(([description, values]) => ({
        description,
        values: (Array.isArray(values) ? values : [values]).map((value) =>
          typeof value === 'string' ? toBytes(value) : value,
        ),
      }))
      .filter(({ values }) => values.length > 0),
  };
}

const TITLES_BY_TEAM = {
  engineering: ['Engineer', 'Senior engineer', 'Test engineer', 'Architect'],
  sales: ['Account manager', 'Sales engineer'],
  support: ['Support agent', 'Support lead'],
  finance: ['Accountant', 'Controller'],
  design: ['Designer', 'Researcher'],
};
type Team = keyof typeof TITLES_BY_TEAM;
const TEAMS = Object.keys(TITLES_BY_TEAM) as Team[];

const FIRST_PEOPLE: PersonName[] = [
  {
    uid: 'abergstrom',
    full: 'Åsa Bergström',
    given: 'Åsa',
    family: 'Bergström',
    ascii: 'Asa Bergstrom',
    language: 'sv',
  },
  { uid: 'ajensen', full: 'Anders Jensen', given: 'Anders', family: 'Jensen', ascii: 'Anders Jensen', language: 'da' },
  { uid: 'adubois', full: 'Amélie Dubois', given: 'Amélie', family: 'Dubois', ascii: 'Amelie Dubois', language: 'fr' },
];

const personDn = ({ uid }: PersonName): string => `uid=${uid},${PEOPLE}`;
const teamOf = (index: number): Team => TEAMS[index % TEAMS.length] as Team;

function hashedPassword(uid: string): string {
  const salt = createHash('sha1').update(uid).digest().subarray(0, 8);
  const digest = createHash('sha1').update(COMPANY_PASSWORD).update(salt).digest();
  return `{SSHA}${Buffer.concat([digest, salt]).toString('base64')}`;
}

const smallPortraits: Uint8Array[] = [];

/** Drawing takes a while, so most people share one of a few dozen faces. */
function portraitOf(index: number): Uint8Array {
  if (index < FIRST_PEOPLE.length) return drawPortrait(index, 256);
  smallPortraits[index % 37] ??= drawPortrait(index, 112);
  return smallPortraits[index % 37] as Uint8Array;
}

function person(name: PersonName, index: number, manager: PersonName): Entry {
  const titles = TITLES_BY_TEAM[teamOf(index)];
  return entryOf(personDn(name), {
    objectClass: ['inetOrgPerson', 'posixAccount'],
    uid: name.uid,
    cn: name.full,
    'cn;lang-en': /\p{Script=Latin}/u.test(name.full) ? [] : name.ascii,
    sn: name.family,
    givenName: name.given,
    title: titles[Math.floor(index / TEAMS.length) % titles.length] as string,
    ou: teamOf(index),
    mail: `${name.ascii.toLowerCase().replace(' ', '.')}@example.com`,
    telephoneNumber: `+1 555 01${`${index % 100}`.padStart(2, '0')}`,
    preferredLanguage: name.language,
    manager: manager === name ? [] : personDn(manager),
    uidNumber: `${10_000 + index}`,
    gidNumber: '500',
    homeDirectory: `/home/${name.uid}`,
    loginShell: '/bin/bash',
    userPassword: hashedPassword(name.uid),
    jpegPhoto: index % 12 === 11 ? [] : portraitOf(index),
  });
}

function groups(names: PersonName[]): Entry[] {
  const group = (cn: string, isMember: (index: number) => boolean): Entry =>
    entryOf(`cn=${cn},ou=Groups,${COMPANY_BASE}`, {
      objectClass: 'groupOfNames',
      cn,
      member: names.filter((_, index) => isMember(index)).map(personDn),
    });
  return [
    ...TEAMS.map((team) => group(team, (index) => teamOf(index) === team)),
    group('on-call', (index) => index % 60 === 0),
    group('vpn-users', (index) => index % 2 === 0),
    entryOf(`cn=staff,ou=Groups,${COMPANY_BASE}`, {
      objectClass: 'posixGroup',
      cn: 'staff',
      gidNumber: '500',
      memberUid: names.map(({ uid }) => uid),
    }),
  ];
}

function hosts(): Entry[] {
  return ['web', 'db'].flatMap((role, network) =>
    Array.from({ length: 12 }, (_, index) => {
      const cn = `${role}${index + 1}`;
      const ipHostNumber = `192.0.2.${network * 100 + index + 1}`;
      return entryOf(`cn=${cn},ou=Hosts,${COMPANY_BASE}`, { objectClass: ['device', 'ipHost'], cn, ipHostNumber });
    }),
  );
}

/** Names and values that LDAP clients tend to get wrong. */
function oddities(): Entry[] {
  const odd = (cn: string, more: Record<string, Value | Value[]> = {}, rdn = `cn=${escapeDnValue(cn)}`): Entry =>
    entryOf(`${rdn},${ODDITIES}`, { objectClass: 'inetOrgPerson', cn, sn: 'Odd', ...more });
  const awkward = [
    'Smith, John',
    'R+D',
    '#1 fan',
    'Back\\slash',
    'Ends in \\',
    '"Quoted"',
    'a=b',
    '<b>bold</b>',
    'a(b)*',
    'Semi;colon',
    '営業部 🚀',
  ];
  return [
    ...awkward.map((cn) => odd(cn)),
    odd('Two names', { uid: 'twonames' }, 'cn=Two names+uid=twonames'),
    odd('Languages', { 'sn;lang-de': 'Seltsam', 'sn;lang-fr': 'Bizarre' }),
    odd('Markup', { description: ['<img src=x onerror=alert(1)>', '=1+1'] }),
    odd('White space', { description: [' leading', 'trailing ', 'two\r\nlines', ':colon', '\ufeffmark'] }),
    odd('Bytes', {
      audio: [Uint8Array.from({ length: 256 }, (_, byte) => byte), Uint8Array.of(0xef, 0xbb, 0xbf, 0x41)],
    }),
    odd('Broken photo', { jpegPhoto: drawPortrait(7).subarray(0, 900) }),
    odd('Two photos', { jpegPhoto: [drawPortrait(8, 200), drawPortrait(9, 320)] }),
    entryOf(`uid=shortcut,${ODDITIES}`, {
      objectClass: ['alias', 'extensibleObject'],
      uid: 'shortcut',
      aliasedObjectName: `uid=abergstrom,${PEOPLE}`,
    }),
  ];
}

/** A fictional company, parents first. Always the same. */
export function companyEntries(): Entry[] {
  const { below } = seededRandom(1);
  const unique = new Map(personNames().map((name) => [name.uid, name]));
  const names = [...FIRST_PEOPLE, ...[...unique.values()].filter(() => below(5) < 4)];
  const unit = (ou: string): Entry => entryOf(`ou=${ou},${COMPANY_BASE}`, { objectClass: 'organizationalUnit', ou });
  return [
    entryOf(COMPANY_BASE, { objectClass: ['dcObject', 'organization'], dc: 'example', o: 'Example Company' }),
    ...['People', 'Groups', 'Hosts', 'Alumni', 'Oddities'].map(unit),
    ...names.map((name, index) =>
      person(name, index, names[index < TEAMS.length ? 1 : index % TEAMS.length] as PersonName),
    ),
    ...groups(names),
    ...hosts(),
    ...oddities(),
  ];
}
