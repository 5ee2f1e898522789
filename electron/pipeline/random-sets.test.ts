import { expect, test } from 'vitest';
import { BASE } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { escapeDnValue, firstRdn, parentDn } from '../../shared/ldap/dn.ts';
import { forThisTest } from '../directory/directory.test-support.ts';
import { entryOf } from '../sample/company.ts';
import { seededRandom } from '../sample/random.ts';
import { add, connectedSession, eventually, remove, replace } from '../session.test-support.ts';

const UNITS = [`ou=a,${BASE}`, `ou=b,${BASE}`, `ou=deep,ou=a,${BASE}`];
const PEOPLE = Array.from({ length: 12 }, (_, index) => `cn=P${index}\\2C x,${UNITS[index % 3]}`);
const KEEPER = `cn=keeper,${BASE}`;
const GROUPS = [`cn=g0,${BASE}`, `cn=g1,${BASE}`, `cn=g2,${UNITS[1]}`];
const person = (cn, more = {}) => ({ objectClass: 'inetOrgPerson', cn, sn: 'S', ...more });

const seed = [
  entryOf(BASE, { objectClass: 'domain', dc: 'example' }),
  entryOf(KEEPER, person('keeper')),
  ...UNITS.map((dn) => entryOf(dn, { objectClass: 'organizationalUnit', ou: firstRdn(dn).avas[0].value })),
  ...PEOPLE.map((dn, index) =>
    entryOf(
      dn,
      person([`${index % 2 ? 'p' : 'P'}${index}, x`, `Other ${index}`], {
        description: [' spaced ', '\ufeffmark'],
        jpegPhoto: Uint8Array.of(0xff, 0xd8, index),
        userPassword: '{SSHA}c2FsdHNhbHRzYWx0c2FsdHNhbHRzYWx0',
        manager: index < 2 ? [] : PEOPLE[index % 2],
      }),
    ),
  ),
  ...GROUPS.map((dn, group) =>
    entryOf(dn, {
      objectClass: 'groupOfNames',
      cn: `g${group}`,
      member: [KEEPER, ...PEOPLE.filter((_, index) => index % (group + 1) === 0)],
    }),
  ),
];

/** Stages what a user might, choosing entries by the names that the tree shows. What lkup refuses to stage is passed over. */
async function stageAtRandom(session, { below, pick }, size) {
  const [people, units] = [[...PEOPLE], [...UNITS]];
  let count = 0;
  const fresh = () => `N${count++}${pick(['', ', +é', ' #'])}`;
  const create = (parent, type, attributes) => {
    const name = fresh();
    return session.call.stageNewEntry({
      parent,
      rdn: `${type}=${escapeDnValue(name)}`,
      attributes: entryOf('', attributes(name)).attributes,
    });
  };
  const actions = [
    () => session.edit(pick(people), add('description', fresh())),
    () => session.edit(pick(people), remove('description', ' spaced ')),
    () => session.edit(pick(people), replace(pick(['sn', 'title', 'sn;lang-de']), fresh(), fresh())),
    () => session.edit(pick(people), replace('description')),
    () => session.edit(pick(people), add('jpegPhoto', Uint8Array.of(0xff, 0xd8, 0, below(256)))),
    () => session.edit(pick(PEOPLE), replace('manager', pick(PEOPLE))),
    () => session.edit(pick(GROUPS), pick([add, remove])('member', pick(PEOPLE))),
    async () => people.push(await create(pick(units), 'cn', person)),
    async () => units.push(await create(pick(units), 'ou', (ou) => ({ objectClass: 'organizationalUnit', ou }))),
    (dn = pick(people)) =>
      session.rename(dn, `cn=${escapeDnValue(fresh())}`, pick([parentDn(dn), pick(units)]), below(2) === 0),
    (index = below(12)) =>
      session.rename(
        PEOPLE[index],
        pick([`cn=Other ${index}`, `cn=Other ${index}+uid=u${count++}`]),
        parentDn(PEOPLE[index]),
        below(2) === 0,
      ),
    (dn = pick(units)) => session.rename(dn, `ou=${escapeDnValue(fresh())}`, parentDn(dn)),
    () =>
      session.call.stageMove({
        selection: { dns: [pick(people), pick(units)] },
        newParent: pick([BASE, ...units]),
        byCopy: false,
      }),
    () =>
      session.call.stageCopy({
        sourceId: 'test',
        selection: { dns: [pick(units)] },
        newParent: BASE,
        newRdn: `ou=C${count++}`,
        withSubtrees: true,
        withPasswords: true,
      }),
    () => session.remove(pick(people)),
    () => session.remove(pick([...units, ...GROUPS])),
    async () => session.call.revertStep({ stepId: pick(await session.steps())?.id ?? 'none' }),
  ];
  for (let step = 0; step < size; step++) {
    await pick(actions)().catch((error) => {
      if (error.problem?.kind !== 'input' && error.problem?.resultCode !== 32) throw error;
    });
  }
}

const SEEDS = Number(process.env.LKUP_SEEDS ?? 16);

test.each(
  Array.from({ length: SEEDS }, (_, index) => [index, index % 2 ? 'one by one' : 'where possible in a transaction']),
)('random set %i, %s: the same as ldapmodify of its LDIF, and undo gives back every byte', async (number, manner) => {
  const [ours, theirs] = await Promise.all(
    [0, 1].map(() => forThisTest(startOpenLdap({ seed, certificateNames: false }))),
  );
  const original = ours.tools.dump(BASE);
  const session = await connectedSession(ours.url, { avoidsTransactions: manner === 'one by one' });
  // Most large sets hold something that keeps them out of a transaction.
  const random = seededRandom(number);
  do await stageAtRandom(session, random, manner === 'one by one' ? 14 : 4);
  while ((await session.steps()).length < 2);
  const ldif = await session.call.previewLdif();

  const set = await session.apply();
  expect(set, ldif).toMatchObject({ state: 'applied' });
  const changed = ours.tools.dump(BASE);
  expect(changed).not.toEqual(original);
  await theirs.tools.modifyInTurn(ldif);
  expect(changed, ldif).toEqual(theirs.tools.dump(BASE));

  const undo = await session.undo(set);
  expect(undo, ldif).toMatchObject({ state: 'applied' });
  await eventually(() => ours.tools.dump(BASE)).toEqual(original);
  expect(await session.undo(undo), ldif).toMatchObject({ state: 'applied' });
  await eventually(() => ours.tools.dump(BASE)).toEqual(changed);
});
