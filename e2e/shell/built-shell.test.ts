import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { eventually, profileFor, scratchFolder } from '../../electron/session.test-support.ts';
import { connectApi } from '../../shared/api/channel.ts';
import { ASA, PEOPLE } from '../servers/names.ts';
import { startOpenLdap } from '../servers/openldap.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { electronStandIn } from './electron-stand-in.test-support.ts';

/** Runs the built main and preload bundles, unchanged, with the stand-in installed as `electron` beside them. */
async function startBuiltShell(backend = 'gnome_libsecret') {
  const folder = scratchFolder();
  const savePath = path.join(folder, 'saved');
  const { state, main, renderer } = electronStandIn({ savePath, backend });
  cpSync(path.join(import.meta.dirname, '../../dist'), folder, { recursive: true });
  mkdirSync(path.join(folder, 'node_modules/electron'), { recursive: true });
  writeFileSync(path.join(folder, 'package.json'), '{"type":"module"}');
  writeFileSync(path.join(folder, 'node_modules/electron/package.json'), '{"type":"module","main":"index.js"}');
  writeFileSync(
    path.join(folder, 'node_modules/electron/index.js'),
    `export const { ${Object.keys(main)} } = globalThis.electronStandIn;`,
  );
  vi.stubGlobal('electronStandIn', main);
  vi.stubEnv('LKUP_HOME', folder);
  // require() refuses a module with a top-level await, which would hang Electron.
  createRequire(import.meta.url)(path.join(folder, 'main.js'));
  await eventually(() => state.windows.length).toBe(1);
  onTestFinished(() => void main.app.emit('will-quit', { preventDefault() {} }));

  const [window] = state.windows;
  // A sandboxed preload can require nothing but electron.
  const require = (name) => ({ electron: renderer })[name];
  runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), { require });
  const { api } = connectApi(state.exposed.lkupChannel, () => undefined);
  return { api, state, window, folder, savePath };
}

test('a search, a kept password and a saved file pass through the built shell', async () => {
  const server = await forThisTest(startOpenLdap());
  const { api, state, folder, savePath } = await startBuiltShell();
  await api.saveProfile({ profile: profileFor(server.url), password: ADMIN.password });
  const stored = readFileSync(path.join(folder, 'profiles/test.json'), 'utf8');
  expect(JSON.stringify([stored, await api.listProfiles({})])).not.toMatch(
    new RegExp(`${ADMIN.password}|${btoa(ADMIN.password)}`),
  );
  expect((await api.connect({ profileId: 'test' })).kind).toBe('done');

  const request = {
    base: PEOPLE,
    scope: 'sub',
    filter: '(sn=Bergström)',
    attributes: ['cn'],
    sizeLimit: 0,
    timeLimit: 0,
    aliases: 'never',
  };
  await api.startSearch({ viewId: 'v', connectionId: 'test', request, order: { descending: false } });
  await eventually(async () => (await api.resultRows({ viewId: 'v', start: 0, count: 9 })).rows).toMatchObject([
    { dn: ASA, cells: ['Åsa Bergström'] },
  ]);

  await api.saveFile({ name: '../a/b.bin', content: Uint8Array.of(0, 255) });
  expect([state.defaultPath, [...readFileSync(savePath)]]).toEqual(['__a_b.bin', [0, 255]]);
});

test("a file from the system's dialog opens as a directory, and the page cannot list folders", async () => {
  const { api, savePath } = await startBuiltShell();
  await api.saveFile({ name: 'a.ldif', content: Buffer.from('dn: dc=x\ndc: x\n') });
  const profile = await api.profileForFile({ fileId: (await api.chooseFile({})).id });
  expect(profile).toMatchObject({ url: pathToFileURL(savePath).href, isReadOnly: false });
  await api.connect({ profileId: profile.id });
  expect((await api.listConnections({}))[0].roots).toEqual(['dc=x']);
  await expect(api.listFolder({})).rejects.toThrow("system's own file dialog");
});

test("a model goes into the folder from the system's dialog, and the page cannot make folders", async () => {
  const { api, savePath } = await startBuiltShell();
  const { id: connectionId } = await api.profileForSample({});
  await api.connect({ profileId: connectionId });
  const { id: folderId } = await api.chooseFolder({});
  await api.writeModel({ connectionId, types: [], classes: ['person'], base: 'dc=x', folderId });
  expect(readFileSync(`${savePath}/generated/runtime/wire.ts`, 'utf8')).toContain('class Wire');
  await expect(api.folderWithin({ name: 'a' })).rejects.toThrow("system's own folder dialog");
});

test.runIf(process.platform === 'linux')("Linux's fallback key is not taken for a keychain", async () => {
  const { api } = await startBuiltShell('basic_text');
  expect((await api.listProfiles({})).hasKeychain).toBe(false);
});

test('the window is locked down', async () => {
  const { api, state, window } = await startBuiltShell();
  const { webContents, options } = window;
  expect(options.webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(state.handlers.windowOpen({})).toEqual({ action: 'deny' });
  const navigation = { preventDefault: vi.fn() };
  webContents.emit('will-navigate', navigation);
  expect(navigation.preventDefault).toHaveBeenCalled();
  const answer = vi.fn();
  state.handlers.permission(webContents, 'media', answer);
  expect(answer).toHaveBeenCalledWith(false);
  expect(state.menu).toContainEqual({ role: 'editMenu' });

  const load = (url) => state.handlers[state.schemes[0].scheme]({ url });
  const page = await load(webContents.mainFrame.url);
  expect([page.headers.get('content-security-policy'), await page.text()]).toEqual([
    expect.stringContaining("script-src 'self'"),
    expect.stringContaining('id="root"'),
  ]);
  expect((await load(`${webContents.mainFrame.url}..%2fmain.js`)).status).toBe(404);

  state.senderFrame = { url: webContents.mainFrame.url };
  const foreign = vi.fn();
  void api.listConnections({}).then(foreign);
  await new Promise(setImmediate);
  state.senderFrame = undefined;
  await api.listProfiles({});
  expect(foreign).not.toHaveBeenCalled();
});
