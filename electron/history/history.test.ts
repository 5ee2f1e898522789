import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ANDERS, ASA, BASE, ODDITIES } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { ADMIN } from '../../e2e/servers/slapd-config.ts';
import { failureOf, forThisTest } from '../directory/directory.test-support.ts';
import { add, connectedSession, profileFor, replace, scratchFolder } from '../session.test-support.ts';
import { HistoryStore } from './history-store.ts';

test('history is searched, exported both ways and cleared', async () => {
  const { url, tools } = await forThisTest(startOpenLdap());
  const { edit, remove, apply, call } = await connectedSession(url);
  const original = tools.dump(BASE);
  await edit(ANDERS, add('l', 'Aarhus'));
  await remove(ASA);
  const { id: setId } = await apply();
  const changed = tools.dump(BASE);
  const found = async (text) =>
    (await call.listHistory({ text })).sets.map(({ id, identity, server }) => [id, identity, server.url]);
  expect([await found('AARHUS'), await found('Bergström'), await found('SSHA')]).toEqual([
    [[setId, ADMIN.dn, url]],
    [[setId, ADMIN.dn, url]],
    [],
  ]);

  await tools.modifyInTurn(await call.historyLdif({ setId, direction: 'reverse' }));
  expect(tools.dump(BASE)).toEqual(original);
  await tools.modifyInTurn(await call.historyLdif({ setId, direction: 'forward' }));
  expect(tools.dump(BASE)).toEqual(changed);
  await call.clearHistory();
  expect(await found('')).toEqual([]);
});

test('nothing is sent if the record cannot be written', async () => {
  const { url, tools } = await forThisTest(startOpenLdap());
  const { edit, review, call, home, steps } = await connectedSession(url);
  await edit(ASA, add('l', 'Lund'));
  const { reviewId } = await review();
  writeFileSync(path.join(home, 'history'), 'a file in the place of the folder');
  expect(await failureOf(call.applyChanges({ reviewId }))).toMatchObject({ kind: 'storage' });
  expect([tools.texts(ASA, 'l'), (await steps()).length]).toEqual([[], 1]);
});

test.each([
  [{ sets: 3, bytes: 1e9 }, ['4', '3', '2', '0']],
  [{ sets: 9, bytes: 1 }, ['4', '0']],
])('within the limits %j the oldest go, but never one whose outcome is open', async (limits, expected) => {
  const store = new HistoryStore(scratchFolder(), undefined, limits);
  for (let time = 0; time < 5; time++) {
    const { set, journal } = await store.begin(
      profileFor('ldap://h'),
      { steps: [], references: [] },
      { isTransaction: false, title: `${time}` },
    );
    await store.save({ ...set, time, state: time === 0 ? 'interrupted' : 'applied' });
    store.end(set.id, journal);
  }
  expect((await store.list()).sets.map(({ title }) => title)).toEqual(expected);
});

test('an interrupted set of format 1 is settled and undone', async () => {
  const { url, tools } = await forThisTest(startOpenLdap());
  const home = scratchFolder();
  const step = (id, dn) => ({
    id,
    change: { kind: 'modify', dn, modifications: [{ operation: 'add', description: 'l', values: ['eA=='] }] },
    seen: [{ description: 'l', values: [] }],
  });
  const summary = {
    id: 'old',
    time: 1,
    server: { name: 'Old', url },
    identity: '',
    title: 'Old',
    owner: { host: 'gone', pid: 1, since: 0 },
  };
  const files = {
    'summary.json': {
      ...summary,
      state: 'running',
      isTransaction: false,
      wasCommitSent: false,
      total: 3,
      applied: 0,
      unknown: 0,
      outcomes: '',
      refusals: [],
    },
    'changes.json': {
      steps: [step('a', ASA), step('b', ANDERS), step('c', ODDITIES)],
      stamps: ['', '', ''],
      references: [],
    },
  };
  mkdirSync(path.join(home, 'history/old'), { recursive: true });
  for (const [name, content] of Object.entries(files))
    writeFileSync(path.join(home, 'history/old', name), JSON.stringify({ formatVersion: 1, ...content }));
  writeFileSync(path.join(home, 'history/old/journal.jsonl'), '{"formatVersion":1}\n{"index":0}\n{"ind');
  const original = tools.dump(BASE);
  tools.modify([ASA, ANDERS].map((dn) => `dn: ${dn}\nchangetype: modify\nadd: l\nl: x\n`).join('\n'));

  const { call, undo } = await connectedSession(url, { home });
  await call.settleHistory();
  expect((await call.listHistory({ text: '' })).sets).toMatchObject([
    { state: 'partial', applied: 2, needsDecision: true },
  ]);
  await undo({ id: 'old' });
  expect(tools.dump(BASE)).toEqual(original);
});

test("the log's commands do the same in a shell, whatever the text", async () => {
  const [ours, theirs] = await Promise.all([0, 1].map(() => forThisTest(startOpenLdap())));
  const { call, apply, edit } = await connectedSession(ours.url);
  const folder = scratchFolder();
  const name = "it's $(touch ran) `touch ran` !x";
  const dn = await call.stageNewEntry({
    rdn: `cn=${name}`,
    parent: ODDITIES,
    attributes: [add('objectClass', 'device'), add('cn', name)],
  });
  await apply();
  await edit(dn, replace('description', 'x\nLDIF\ntouch ran'));
  await apply();
  const { rows } = await call.logRows({ start: 0, count: 1000 });
  const run = async (verb) => {
    const command = await call.logCommand({
      operationId: rows.find((row) => row.verb === verb && row.subject === dn).id,
    });
    return execFileSync('sh', ['-c', command.replace(ours.url, theirs.url).replace(' -W', ` -w ${ADMIN.password}`)], {
      cwd: folder,
      encoding: 'utf8',
    });
  };
  await run('add');
  await run('modify');
  expect(await run('read')).toContain(`cn: ${name}`);
  expect([theirs.tools.dump(ODDITIES), existsSync(path.join(folder, 'ran'))]).toEqual([
    ours.tools.dump(ODDITIES),
    false,
  ]);
});
