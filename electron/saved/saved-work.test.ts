import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { OPENLDAP } from '../../e2e/servers/every-server.ts';
import { DEFAULT_LAYOUT } from '../../shared/api/saved.ts';
import { sessionWith } from '../profile-import/importing.test-support.ts';
import { describeOn } from '../servers.test-support.ts';
import { connectedSession, profileFor, scratchFolder, startSession, storedText } from '../session.test-support.ts';

const connectionId = 'test';
const bookmark = (id, dn = `cn=${id},o=x`) => ({ id, kind: 'bookmark', title: id, time: 1, dn, entryKind: 'other' });
const search = (filter, more = {}) => ({
  request: { base: 'o=x', scope: 'sub', filter, attributes: [], sizeLimit: 0, timeLimit: 0, aliases: 'never', ...more },
  order: { descending: false },
});
const saved = (id, stored) => ({ id, kind: 'search', title: id, time: 1, search: stored });
const tab = (id, stored) => ({
  id,
  isKept: true,
  place: { kind: 'search', viewId: id, title: stored.request.filter },
  search: stored,
});
const workspace = (...tabs) => ({ tabs, sidePane: 'saved', recentDns: [] });
const titles = async ({ api }, id = connectionId) =>
  (await api.listSaved({ connectionId: id })).items.map(({ title }) => title);

function homeWith(files) {
  const home = scratchFolder();
  mkdirSync(path.join(home, 'saved/test/items'), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(home, 'saved', name), text);
  return home;
}

function onFile() {
  const file = path.join(scratchFolder(), 'x.ldif');
  writeFileSync(file, 'dn: o=x\nobjectClass: organization\no: x\n');
  return connectedSession(pathToFileURL(file).href);
}

const FORMAT_1 = {
  'test/items/a.json':
    '{"formatVersion":1,"item":{"id":"a","title":"Åsa","time":1797750000000,"kind":"bookmark","dn":"uid=asa,o=x","entryKind":"person"}}',
  'test/items/b.json':
    '{"formatVersion":1,"item":{"id":"b","title":"Staff","time":1797750000001,"kind":"search","search":{"request":{"base":"o=x","scope":"one","filter":"(title=*)","attributes":["sn","mail"],"sizeLimit":5,"timeLimit":9,"aliases":"always","sort":"-sn","controls":"1.2.3"},"labels":[["sn","Surname"]],"order":{"column":"sn","descending":true},"layout":"gallery"}}}',
  'test/tabs.json':
    '{"formatVersion":1,"tabs":[{"id":"t1","place":{"kind":"entry","dn":"uid=asa,o=x"},"isKept":false,"entryKind":"person"},{"id":"t2","place":{"kind":"search","viewId":"v","title":"(cn=a)"},"isKept":true,"search":{"request":{"base":"o=x","scope":"sub","filter":"(cn=a)","attributes":["cn"],"sizeLimit":0,"timeLimit":0,"aliases":"never"},"order":{"descending":false,"asReceived":false},"ready":"Changed today","name":"A"}},{"id":"t3","place":{"kind":"definition","schemaDn":"cn=Subschema","schemaKind":"objectClasses","reference":"2.5.6.6","title":"person"},"isKept":false}],"activeId":"t2","sidePane":"results","base":"o=x","recentDns":["uid=asa,o=x"]}',
  'panes.json':
    '{"formatVersion":1,"hand":"right","side":{"width":320,"isCollapsed":false},"changes":{"isCollapsed":true}}',
  'open-servers.json':
    '{"formatVersion":1,"servers":[{"id":"removed"},{"id":"url-1","file":{"name":"gone.ldif","path":"/no/such/gone.ldif"}},{"id":"test"}]}',
};

test('files of format 1 open whole', async () => {
  const { api } = startSession(homeWith(FORMAT_1));
  const [a, b, tabs, panes] = Object.values(FORMAT_1).map((text) => ({
    ...JSON.parse(text),
    formatVersion: undefined,
  }));
  expect(await api.listSaved({ connectionId })).toEqual({ items: [a.item, b.item], problems: [] });
  expect(await api.readWorkspace({ connectionId })).toEqual(tabs);
  expect(await api.readLayout({})).toEqual(panes);
  await api.saveProfile({ profile: profileFor('ldap://127.0.0.1:1') });
  expect(await api.recallOpenServers({})).toMatchObject([{ id: 'test' }]);
});

test.each([
  ['{"formatVersion":1,"it', /is damaged/],
  [FORMAT_1['test/items/b.json'].replace('(title=*)', '(title'), /is damaged/],
  ['{"formatVersion":2}', /newer lkup/],
])('a file that cannot be used is reported, and stays (%#)', async (text, cause) => {
  const names = ['test/items/b.json', 'test/tabs.json', 'panes.json', 'open-servers.json'];
  const session = startSession(homeWith({ ...FORMAT_1, ...Object.fromEntries(names.map((name) => [name, text])) }));
  const { api, app, events, home } = session;
  expect(await api.listSaved({ connectionId })).toMatchObject({
    items: [{ id: 'a' }],
    problems: [{ message: expect.stringMatching(cause) }],
  });
  await expect(api.putSaved({ connectionId, items: [bookmark('b')] })).rejects.toThrow(cause);
  await expect(api.removeSaved({ connectionId, itemIds: ['b'] })).rejects.toThrow(cause);
  await expect(api.readWorkspace({ connectionId })).rejects.toThrow(cause);
  for (let round = 0; round < 2; round++) {
    app.saved.keepWorkspace(connectionId, workspace());
    await api.keepLayout({ layout: DEFAULT_LAYOUT });
    await api.keepOpenServers({ connectionIds: [] });
    await app.saved.flush();
  }
  await expect(api.readLayout({})).rejects.toThrow(cause);
  expect(events.filter(({ name }) => name === 'keepingFailed')).toHaveLength(3);
  for (const name of names) expect(readFileSync(path.join(home, 'saved', name), 'utf8')).toBe(text);
});

test("two running copies lose none of each other's", async () => {
  const first = startSession();
  const copies = [first, startSession(first.home)];
  await Promise.all(
    copies.flatMap(({ api }, at) => [
      api.putSaved({ connectionId, items: [bookmark(`b${at}`), saved(`s${at}`, search('(cn=a)'))] }),
      api.rememberSearch({ connectionId, title: `r${at}`, search: search(`(cn=${at})`) }),
    ]),
  );
  for (const copy of copies) expect((await titles(copy)).sort()).toEqual(['b0', 'b1', 'r0', 'r1', 's0', 's1']);
  await copies[1].api.removeSaved({ connectionId, itemIds: ['b0'] });
  await expect(first.api.renameSaved({ connectionId, itemId: 'b0', title: 'x' })).rejects.toThrow('removed');
  await expect(first.api.renameSaved({ connectionId, itemId: 'b1', title: ' ' })).rejects.toThrow('Enter a name.');
});

test('history holds the latest 30 searches, each once', async () => {
  const old = Array.from({ length: 30 }, (_, time) => ({
    ...saved(`r${time}`, search('(cn=a)')),
    kind: 'recent',
    time,
  }));
  const files = old.map((item) => [`test/items/${item.id}.json`, JSON.stringify({ formatVersion: 1, item })]);
  const session = startSession(homeWith(Object.fromEntries(files)));
  for (const title of ['new', 'again'])
    await session.api.rememberSearch({ connectionId, title, search: search('(cn=new)') });
  expect(await titles(session)).toEqual([
    'again',
    ...old
      .slice(1)
      .map(({ id }) => id)
      .reverse(),
  ]);
});

test('no search for a password reaches the disk', async () => {
  const { call, app, home } = await onFile();
  const secrets = [
    search('(userPassword=hunter2)'),
    search('(&(cn=a)(!(UNICODEPWD;binary=*hunter2*)))'),
    search('(2.5.4.35:octetStringMatch:=hunter2)'),
    search('(cn=a)', { controls: '1.3.6.1.1.12=(userPassword=hunter2)' }),
  ];
  for (const each of secrets) {
    await call.rememberSearch({ title: each.request.filter, search: each });
    await expect(call.putSaved({ items: [saved('s', each)] })).rejects.toThrow('never stored');
  }
  const harmless = tab('kept', search('(!(userPassword=*))'));
  await call.keepWorkspace({ workspace: workspace(harmless, ...secrets.map((each, at) => tab(`t${at}`, each))) });
  await app.close();
  expect(await call.readWorkspace()).toEqual(workspace(harmless));
  expect(storedText(home)).not.toContain('hunter2');
});

test("a file's work waits to be written, is for the owner only, and goes when the file is removed from the list", async () => {
  const { call, api, app, home } = await onFile();
  const [{ id, profile }] = await api.listConnections({});
  await call.keepWorkspace({ workspace: workspace() });
  await api.keepOpenServers({ connectionIds: [id] });
  expect(readdirSync(home)).not.toContain('saved');
  await call.putSaved({ items: [bookmark('a')] });
  await app.close();
  const folder = path.join(home, 'saved');
  const modes = readdirSync(folder, { recursive: true }).map((name) => statSync(path.join(folder, name)).mode & 0o077);
  expect(modes).toEqual([0, 0, 0, 0, 0]);

  const next = startSession(home);
  expect(await next.api.recallOpenServers({})).toEqual([profile]);
  expect(await next.api.listConnections({})).toEqual([]);
  expect(await titles(next, id)).toEqual(['a']);
  await next.api.removeProfile({ profileId: id });
  expect(await next.api.recallOpenServers({})).toEqual([]);
  expect(readdirSync(folder)).toEqual(['open-servers.json']);
});

test.each([
  ['Right', 'right', []],
  ['up', 'left', ['.tklkup, line 2: "left" or "right" is expected.']],
])("tklkup's hand: %s", async (text, hand, problems) => {
  const { api, importAll } = sessionWith({ '.tklkup': `server: a.test\nhand: ${text}` });
  expect(await importAll()).toMatchObject({ profiles: [{ name: 'a.test' }], problems });
  expect(await api.readLayout({})).toEqual({ ...DEFAULT_LAYOUT, hand });
});

describeOn(OPENLDAP, (on) => {
  test('bookmarks and searches follow a rename and its undo, and a deleted entry is gone', async () => {
    const { call, rename, apply, undo } = await on.session();
    const [
      {
        roots: [root],
      },
    ] = await call.listConnections();
    const [before, after] = [`ou=old,${root}`, `ou=new,${root}`];
    on.tools.modify(
      `dn: ${before}\nobjectClass: organizationalUnit\nou: old\n\ndn: cn=a,${before}\nobjectClass: device\ncn: a\n`,
    );
    const items = (name, dn) => [
      bookmark('mine', `cn=a,${dn}`),
      { ...bookmark('unit', dn), title: name },
      saved('s', search('(cn=a)', { base: dn })),
    ];
    await call.putSaved({ items: items('old', before) });
    await rename(before, 'ou=new', root);
    const set = await apply();
    expect((await call.listSaved()).items).toEqual(items('new', after));
    await undo(set);
    expect((await call.listSaved()).items).toEqual(items('old', before));
    on.tools.modify(`dn: cn=a,${before}\nchangetype: delete\n`);
    expect(await call.findGone({ dns: [before, `cn=a,${before}`] })).toEqual([`cn=a,${before}`]);
  });
});
