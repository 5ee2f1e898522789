import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ALUMNI, ANDERS, ASA, BASE } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { forThisTest } from '../directory/directory.test-support.ts';
import { connectedSession, storedText } from '../session.test-support.ts';

async function start(options) {
  const { url, tools } = await forThisTest(startOpenLdap(options));
  const session = await connectedSession(url);
  const compare = (left, right, more) =>
    session.call.compare({
      viewId: 'v',
      request: { left, right, scope: 'sub', withServerKept: false, ignored: [], ...more },
    });
  const stage = (target, dns, without = []) => session.call.stageDifferences({ viewId: 'v', target, dns, without });
  return { ...session, tools, compare, stage };
}
const live = (base) => ({ connectionId: 'test', base });
const replace = (dn, name, text) => `dn: ${dn}\nchangetype: modify\nreplace: ${name}\n${name}: ${text}\n\n`;

test('only the chosen differences from a snapshot are staged', async () => {
  const { call, tools, compare, stage, apply } = await start();
  const [title] = tools.texts(ASA, 'title');
  const snapshot = { snapshotId: (await call.saveSnapshot({ base: BASE })).id, base: BASE };
  expect((await compare(snapshot, live(BASE))).counts).toMatchObject({ added: 0, removed: 0, changed: 0 });
  tools.modify(replace(ASA, 'title', 'Oops') + replace(ASA, 'mail', 'new@x') + replace(ANDERS, 'title', 'Meant'));
  expect((await compare(snapshot, live(BASE))).counts).toMatchObject({ changed: 2 });
  expect(await stage('right', [ASA], [{ dn: ASA, description: 'mail' }])).toBe(1);
  await apply();
  expect([tools.texts(ASA, 'title'), tools.texts(ASA, 'mail'), tools.texts(ANDERS, 'title')]).toEqual([
    [title],
    ['new@x'],
    ['Meant'],
  ]);
  await expect(stage('left', [ASA])).rejects.toThrow('A snapshot cannot be changed.');
});

test('subtrees with different bases are compared by the matching rules, in either direction', async () => {
  const { tools, compare, stage, apply } = await start();
  const [a, b] = [`ou=a,${BASE}`, `ou=b,${BASE}`];
  const unit = (dn) => `dn: ${dn}\nobjectClass: organizationalUnit\n\n`;
  const person = (name, parent, sn) => `dn: cn=${name},${parent}\nobjectClass: person\nsn: ${sn}\n\n`;
  tools.modify(
    [
      unit(a),
      unit(b),
      person('same', a, 'Doe'),
      person('SAME', b, 'DOE'),
      person('old', a, 'x'),
      person('new', b, 'x'),
      person('both', a, '1'),
      person('both', b, '2'),
    ].join(''),
  );
  expect((await compare(live(a), live(b))).counts).toEqual({ added: 1, removed: 1, changed: 1, same: 2 });
  expect((await compare(live(a), live(b), { ignored: ['sn'] })).counts.changed).toBe(0);
  expect((await compare(live(a), live(b), { withServerKept: true })).counts.changed).toBe(3);
  await compare(live(a), live(b));
  await stage('left', [`cn=new,${a}`]);
  await apply();
  await compare(live(a), live(b));
  await stage('right', [a]);
  await apply();
  expect([
    tools.texts(`cn=new,${a}`, 'sn'),
    tools.texts(`cn=old,${b}`, 'sn'),
    tools.texts(`cn=both,${b}`, 'sn'),
    tools.texts(b, 'ou'),
  ]).toEqual([['x'], ['x'], ['1'], ['b']]);
});

test('a snapshot holds no password in clear, and restoring does not remove one', async () => {
  const { call, tools, compare, home } = await start();
  tools.modify(replace(ASA, 'userPassword', 'in-the-clear'));
  const { id } = await call.saveSnapshot({ base: BASE });
  expect(storedText(home)).not.toMatch(new RegExp(`in-the-clear|${btoa('in-the-clear')}`));
  const { counts, notices } = await compare({ snapshotId: id, base: BASE }, live(BASE));
  expect([counts.changed, notices.join()]).toEqual([0, expect.stringContaining('userPassword')]);
});

test('a snapshot of format 1 opens, and only for what it holds', async () => {
  const { call, compare, home } = await start();
  const info = { id: 's', time: 1, server: { name: 'Old', url: 'ldap://old' }, base: ALUMNI, count: 1, withheld: [] };
  mkdirSync(path.join(home, 'snapshots'));
  writeFileSync(path.join(home, 'snapshots/s.json'), JSON.stringify({ formatVersion: 1, ...info }));
  writeFileSync(path.join(home, 'snapshots/s.ldif'), `version: 1\n\ndn: ${ALUMNI}\nou: Alumni\n`);
  expect(await call.listSnapshots()).toEqual([info]);
  expect((await compare({ snapshotId: 's', base: ALUMNI }, live(ALUMNI))).counts.changed).toBe(1);
  await expect(compare({ snapshotId: 's', base: BASE }, live(BASE))).rejects.toThrow('The snapshot holds only');
});

test('a locked account is restored locked, and a delete notices later edits', async () => {
  const { call, tools, compare, stage, apply, review } = await start({ database: ['overlay ppolicy'] });
  const [kim, lee] = [`cn=Kim,${ALUMNI}`, `cn=Lee,${ALUMNI}`];
  const person = (dn) => `dn: ${dn}\nobjectClass: person\nsn: x\npwdAccountLockedTime: 000001010000Z\n\n`;
  tools.modify(person(kim));
  const snapshot = { snapshotId: (await call.saveSnapshot({ base: ALUMNI })).id, base: ALUMNI };
  tools.modify(`${person(lee)}dn: ${kim}\nchangetype: delete\n`);
  await compare(snapshot, live(ALUMNI));
  await stage('right', [ALUMNI]);
  tools.modify(replace(lee, 'sn', 'edited'));
  expect((await review()).conflicts).toBe(1);
  tools.modify(replace(lee, 'sn', 'x'));
  await apply();
  expect([tools.texts(kim, 'pwdAccountLockedTime'), tools.read(lee)]).toEqual([['000001010000Z'], undefined]);
});
