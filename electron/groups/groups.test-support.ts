import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { EVERY_SERVER, OPENLDAP } from '../../e2e/servers/every-server.ts';
import { readPrintedLdif } from '../../e2e/servers/ldap-tools.ts';
import { ADMIN } from '../../e2e/servers/slapd-config.ts';
import { describeOn } from '../servers.test-support.ts';

const PLAIN_BASE = 'dc=plain';

/** A second database, which the overlays of the first do not reach. */
async function startWithoutOverlays() {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-plain-'));
  const database = ['database mdb', `suffix ${PLAIN_BASE}`, `rootdn ${ADMIN.dn}`, `directory "${folder}"`, 'dbnosync'];
  const server = await OPENLDAP.start({ database });
  server.tools.modify(`dn: ${PLAIN_BASE}\nobjectClass: domain\ndc: plain\n`);
  return { ...server, stop: () => server.stop().then(() => rmSync(folder, { recursive: true })) };
}

function startFile() {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-groups-'));
  const file = path.join(folder, 'groups.ldif');
  writeFileSync(file, '');
  const entries = () => readPrintedLdif(readFileSync(file, 'utf8'));
  const tools = {
    modify: (ldif) => appendFileSync(file, ldif),
    texts: (dn, name) =>
      entries()
        .find((entry) => entry.dn === dn)
        ?.attributes[name]?.map(String) ?? [],
    dump: (base) =>
      entries()
        .filter(({ dn }) => dn.endsWith(base))
        .flatMap(({ dn, attributes }) =>
          Object.entries(attributes).flatMap(([name, values]) => values.map((value) => `${dn} | ${name} | ${value}`)),
        )
        .sort(),
  };
  const stop = () => rmSync(folder, { recursive: true });
  return { url: pathToFileURL(file).href, admin: ADMIN, caFile: file, tools, stop };
}

const PLAIN = { ...OPENLDAP, kind: 'plain', name: 'OpenLDAP without overlays', start: startWithoutOverlays };
const FILE = { ...OPENLDAP, kind: 'file', name: 'an LDIF file', start: startFile };

/** Entries for one test, in a unit of their own. Each function adds an entry and gives its DN. */
export function unitFor({ kind, team, tools }) {
  const id = crypto.randomUUID().slice(0, 6);
  let pending = '';
  const add = (dn, ldif) => {
    pending += ldif;
    return dn;
  };
  const unit = (name, parent) => add(team.dn(`ou=${name}`, parent), team.unitLdif(team.dn(`ou=${name}`, parent)));
  const top = unit(id, kind === 'plain' ? PLAIN_BASE : team.base);
  const entry = (rdn, lines, parent = top) => {
    const dn = team.dn(rdn, parent);
    return add(dn, `dn: ${dn}\n${rdn.replace('=', ': ')}\n${lines.join('\n')}\n\n`);
  };
  const each = (name, values) => values.map((value) => `${name}: ${value}`);
  const login = (name) => `${name}${id}`;
  const isAd = kind === 'samba';
  return {
    top,
    login,
    unit: (name) => unit(name, top),
    person: (name, more = [], parent = top) =>
      entry(
        `cn=${name}`,
        [
          ...(isAd
            ? ['objectClass: user', `sAMAccountName: ${login(name)}`]
            : ['objectClass: inetOrgPerson', `uid: ${login(name)}`]),
          `sn: ${name}`,
          ...more,
        ],
        parent,
      ),
    contact: (name) => entry(`cn=${name}`, ['objectClass: contact']),
    account: (name, gid, parent = top) =>
      entry(
        `uid=${login(name)}`,
        [
          ...each('objectClass', ['account', 'posixAccount']),
          `cn: ${name}`,
          'uidNumber: 1',
          `gidNumber: ${gid}`,
          'homeDirectory: /',
        ],
        parent,
      ),
    group: (name, members, more = [], parent = top) =>
      entry(
        `cn=${name}`,
        [`objectClass: ${isAd ? 'group' : 'groupOfNames'}`, ...each('member', members), ...more],
        parent,
      ),
    uniqueGroup: (name, members) =>
      entry(`cn=${name}`, ['objectClass: groupOfUniqueNames', ...each('uniqueMember', members)]),
    posixGroup: (name, gid, uids) =>
      entry(`cn=${name}`, ['objectClass: posixGroup', `gidNumber: ${gid}`, ...each('memberUid', uids)]),
    save: () => tools.modify(pending),
  };
}

export function onEveryDirectory(suite) {
  for (const choice of [...EVERY_SERVER, PLAIN, FILE]) describeOn(choice, suite);
}

/** The window's calls about groups. */
export async function groupSession(on, more) {
  const session = await on.session(more);
  const lookUp = (name, input) => session.call[name]({ lookupId: crypto.randomUUID(), ...input });
  const edit = (action, listed, dns, lines) => ({ action, listed, selection: { dns }, lines });
  const preview = (...args) => lookUp('previewMembership', edit(...args));
  return {
    ...session,
    lookUp,
    preview,
    change: async (...args) =>
      session.call.stageMembership({ ...edit(...args), count: (await preview(...args)).count }),
    referrers: (dn, fate = { kind: 'stay' }) => lookUp('findReferrers', { selection: { dns: [dn] }, fate }),
    /** Such as "staff posixGroup primary kept". */
    memberOf: async (dn) => {
      const { rows, incomplete } = await lookUp('memberOf', { dn });
      if (incomplete) throw new Error(incomplete.message);
      return rows.map(
        (row) => `${/=([^,]*)/.exec(row.dn)[1]} ${row.className}${row.isPrimary ? ' primary' : ''} ${row.state}`,
      );
    },
    /** Such as "outer/inner/ann". */
    nested: async (dn, toward) => {
      const { rows, ...rest } = await lookUp('nestedMembership', { dn, toward });
      const pathOf = ({ via, name }) => (via === undefined ? name : `${pathOf(rows[via])}/${name}`);
      return { paths: rows.map(pathOf).sort(), rows, ...rest };
    },
  };
}
