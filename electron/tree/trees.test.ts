import { afterAll, beforeAll, expect, test } from 'vitest';
import { BASE, GROUPS, HOSTS, ODDITIES, PEOPLE } from '../../e2e/servers/names.ts';
import { type OpenLdap, startOpenLdap } from '../../e2e/servers/openldap.ts';
import { startScripted } from '../../e2e/servers/scripted.ts';
import { forThisTest } from '../directory/directory.test-support.ts';
import { entryOf } from '../sample/company.ts';
import { connectedSession, eventually } from '../session.test-support.ts';

let server: OpenLdap;
beforeAll(async () => {
  server = await startOpenLdap();
});
afterAll(() => server.stop());

const viewId = 'view';
const rowsOf = async (call, start = 0, count = 1000) => (await call.treeRows({ viewId, start, count })).rows;
const outline = async (call) =>
  (await rowsOf(call)).map(({ depth, name, kind }) => `${' '.repeat(depth)}${name ?? kind}`);

test('any window of rows is that part of the whole, and reveal gives the row', async () => {
  const { call } = await connectedSession(server.url);
  await call.openTree({ viewId, showsRootDse: true });
  const targets = [`cn=Smith\\2C John,${ODDITIES}`, `cn=web10,${HOSTS}`, `cn=staff,${GROUPS}`, `uid=ajensen,${PEOPLE}`];
  for (const dn of targets) expect((await rowsOf(call, await call.revealInTree({ viewId, dn }), 1))[0].dn).toBe(dn);
  const all = await rowsOf(call);
  expect(all).toHaveLength(server.tools.search(BASE, '1.1').length + 1);
  for (let start = 0; start < 80; start += 3) expect(await rowsOf(call, start, 7)).toEqual(all.slice(start, start + 7));
  for (const row of all.slice(2)) expect(row.dn.endsWith(`,${all[row.parentIndex].dn}`)).toBe(true);
});

test('a container expands whichever hint the server gives, or none', async () => {
  const hints = {
    has: { hasSubordinates: 'true' },
    leaf: { hasSubordinates: 'FALSE' },
    num: { numSubordinates: '3' },
    silent: {},
    zero: { numSubordinates: '0' },
  };
  const scripted = await forThisTest(
    startScripted(({ base, scope, entry, done }) => {
      if (scope === 'one')
        for (const [ou, attributes] of Object.entries(hints)) entry(entryOf(`ou=${ou},${base}`, attributes));
      done(scope === 'one' ? 0 : 32);
    }),
  );
  const { call } = await connectedSession(scripted.url, { base: 'o=x' });
  await call.openTree({ viewId, showsRootDse: false });
  await eventually(async () => (await rowsOf(call, 1)).map(({ expanded }) => expanded)).toEqual([
    false,
    undefined,
    false,
    false,
    undefined,
  ]);
});

test('results form a tree with placeholders, in which branches collapse', async () => {
  const { call } = await connectedSession(server.url);
  const filter = '(|(cn=web10)(cn=web2)(ou=Groups)(cn=staff)(uid=ajensen))';
  const request = { base: BASE, scope: 'sub', filter, attributes: [], sizeLimit: 0, timeLimit: 0, aliases: 'never' };
  await call.startSearch({ viewId, request, order: { descending: false } });
  await eventually(() => outline(call)).toEqual([
    BASE,
    ' ou=Groups',
    '  cn=staff',
    ' ou=Hosts',
    '  cn=web2',
    '  cn=web10',
    ' ou=People',
    '  uid=ajensen',
  ]);
  expect((await rowsOf(call)).filter((row) => row.isPlaceholder).map(({ dn }) => dn)).toEqual([BASE, HOSTS, PEOPLE]);
  await call.setExpanded({ viewId, dn: HOSTS, expanded: false });
  expect(await outline(call)).toEqual([BASE, ' ou=Groups', '  cn=staff', ' ou=Hosts', ' ou=People', '  uid=ajensen']);
  expect((await rowsOf(call)).map(({ parentIndex }) => parentIndex)).toEqual([undefined, 0, 1, 0, 0, 4]);
  await call.setExpanded({ viewId, dn: BASE, expanded: false });
  expect(await outline(call)).toEqual([BASE]);
});
