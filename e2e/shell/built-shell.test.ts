import { readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { launchEnvironment } from '../../electron/launch.ts';
import { eventually, profileFor, scratchFolder } from '../../electron/session.test-support.ts';
import { connectApi } from '../../shared/api/channel.ts';
import { ASA, PEOPLE } from '../servers/names.ts';
import { startOpenLdap } from '../servers/openldap.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import { loadBuiltShell } from './built-shell.test-support.ts';

// Each loaded copy of the shell listens for signals.
process.setMaxListeners(0);

async function startBuiltShell(options = {}) {
  const shell = loadBuiltShell(options.folder ?? scratchFolder(), options);
  onTestFinished(shell.quit);
  options.beforeReady?.(shell.app);
  const { window, channel } = await shell.opened();
  const events = [];
  const { api } = connectApi(channel, (...event) => events.push(event));
  return { ...shell, api, window, events };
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
  const { api } = await startBuiltShell({ backend: 'basic_text' });
  expect((await api.listProfiles({})).hasKeychain).toBe(false);
});

test('the window is locked down', async () => {
  const { api, state, window } = await startBuiltShell();
  const { webContents, options } = window;
  expect(options.webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(state.handlers.windowOpen({})).toEqual({ action: 'deny' });
  const isPrevented = (url) => {
    const navigation = { url, preventDefault: vi.fn() };
    webContents.emit('will-navigate', navigation);
    return navigation.preventDefault.mock.calls.length > 0;
  };
  const own = webContents.mainFrame.url;
  expect(['https://example.com/', `${own}icon.svg`, own].map(isPrevented)).toEqual([true, true, false]);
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

test('a page that has crashed is loaded again when the user says so, with its servers still open', async () => {
  const { api, state, window } = await startBuiltShell();
  const { id } = await api.profileForSample({});
  await api.connect({ profileId: id });
  const end = (reason) => window.webContents.emit('render-process-gone', {}, { reason });
  end('clean-exit');
  end('oom');
  expect([state.questions, state.loads]).toMatchObject([[{ detail: expect.stringContaining('oom') }], 1]);
  state.questions[0].press('Reload');
  await eventually(() => state.loads).toBe(2);
  expect([await api.listConnections({}), state.hasQuit]).toMatchObject([[{ id }], undefined]);
  end('crashed');
  state.questions[1].press('Quit');
  await eventually(() => state.hasQuit).toBe(true);
});

test("the page's menus become native ones, which show keys without taking them", async () => {
  const { api, state, events } = await startBuiltShell();
  const back = { label: 'Back', shortcut: 'Mod+ArrowLeft', isEnabled: false };
  const groups = [[], [back], [{ label: 'All R&D', isEnabled: true }]];
  await api.showMenus({ menus: ['File', 'Go'].map((label) => ({ label, groups })) });
  expect(state.menu.filter(({ role }) => role !== 'windowMenu').slice(-3)).toMatchObject([
    { label: 'File' },
    { role: 'editMenu' },
    { label: 'Go' },
  ]);
  const { submenu } = state.menu.at(-1);
  expect(submenu).toMatchObject([
    { label: 'Back', enabled: false, accelerator: 'CmdOrCtrl+Left', registerAccelerator: false },
    { type: 'separator' },
    { label: 'All R&&D', enabled: true },
  ]);
  submenu[2].click();
  await eventually(() => events).toEqual([['menuChosen', { menu: 'Go', label: 'All R&D' }]]);
  expect(state.gestures).toBe(1);
});

test('links and files arrive from the arguments, from macOS and from a second copy', async () => {
  const event = { preventDefault: vi.fn() };
  const { api, app, state, window, events, folder } = await startBuiltShell({
    argv: ['--no-sandbox', '--', 'ldap://one/dc=x'],
    beforeReady: (early) => early.emit('open-url', event, 'LDAPS://two') && early.emit('open-file', event, '/a.ldif'),
  });
  expect(event.preventDefault).toHaveBeenCalledTimes(2);
  await api.listProfiles({});
  const second = (argv, data = { hasOwnWindow: false }) => app.emit('second-instance', {}, argv, folder, data);
  second(['ldap://from-a-terminal'], { hasOwnWindow: true });
  expect(window.focused).toBeUndefined();
  window.minimized = true;
  second(['lkup', '--log-file=x.ldif', 'b.LDIF', 'notes.txt', pathToFileURL('/c d.ldif').href, 'ldapi://']);
  second(['lkup', 'ldap://three/', '--gpu-launcher=x', 'smuggled.ldif'], null);
  app.emit('open-url', event, 'https://four');

  const taken = [];
  for (let next = await api.takeHandover({}); next; next = await api.takeHandover({}))
    taken.push(next.url ?? next.profile.url);
  const files = ['/a.ldif', path.join(folder, 'b.LDIF'), '/c d.ldif'].map((file) => pathToFileURL(file).href);
  expect(taken).toEqual(['ldap://one/dc=x', 'LDAPS://two', ...files, 'ldap://three/']);
  expect([window.focused, window.minimized, events[0]]).toEqual([true, false, ['handoverWaits', {}]]);
  expect(await api.listConnections({})).toEqual([]);

  await api.claimLinks({});
  expect(state.claimed).toEqual(['ldap', 'ldaps'].map((scheme) => [scheme, process.execPath, ['--']]));
  app.isPackaged = false;
  if (process.platform !== 'win32') await expect(api.claimLinks({})).rejects.toThrow('did not let lkup');
});

test('a second copy ends at once, unless a terminal gave it a source', async () => {
  const { state } = loadBuiltShell(scratchFolder(), { hasLock: false });
  expect([state.hasQuit, state.lockData]).toEqual([true, { hasOwnWindow: false }]);

  const launch = { profile: profileFor('ldap://127.0.0.1:1'), isTemporary: true, password: 'secret' };
  const own = await startBuiltShell({ hasLock: false, env: launchEnvironment(launch) });
  expect([own.state.hasQuit, own.state.lockData]).toEqual([undefined, { hasOwnWindow: true }]);
  expect([await own.api.takeStartup({}), state.windows]).toEqual([{ profileId: 'test' }, []]);
});

test("the window's place outlasts a restart, while a display shows it", async () => {
  const folder = scratchFolder();
  const file = path.join(folder, 'window-place.json');
  const closedAt = async (place) => {
    const shell = await startBuiltShell({ folder });
    const { x, y, width, height } = shell.window.options;
    const opened = [x, y, width, height, shell.window.isMaximized(), await shell.api.takeHandover({})];
    Object.assign(shell.window, place).emit('close');
    await shell.quit();
    expect(shell.state.hasReleasedLock).toBe(true);
    return opened;
  };
  const near = { bounds: { x: 40, y: 60, width: 1000, height: 700 }, maximized: true };
  const far = { bounds: { x: 2000, y: 60, width: 2500, height: 700 }, maximized: false };
  expect(await closedAt(near)).toEqual([undefined, undefined, 1440, 860, false, null]);
  expect(await closedAt(far)).toEqual([40, 60, 1000, 700, true, null]);
  expect(await closedAt(near)).toEqual([undefined, undefined, 1920, 700, false, null]);
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);

  writeFileSync(file, '{"formatVersion":2}');
  const warning = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect((await closedAt(near)).at(-1).problem.message).toContain('written by a newer lkup');
  expect([readFileSync(file, 'utf8'), warning.mock.calls.length]).toEqual(['{"formatVersion":2}', 1]);
});
