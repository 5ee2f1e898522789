import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { scratchFolder } from '../../electron/session.test-support.ts';
import { connectApi } from '../../shared/api/channel.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { ASA } from '../servers/names.ts';

const ROOT = path.join(import.meta.dirname, '../..');
const NOT_SOURCE = ['.git', 'node_modules', 'dist', 'release', 'test-results'];

/** A user's shell: neither the checkout's programs nor the settings of the npm that runs the tests. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV$|INIT_CWD$)/.test(name))),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(path.delimiter),
};

const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

/** Packing builds anew, which must not pull dist/ from under the other tests. */
function copyOfSource() {
  const folder = scratchFolder();
  cpSync(ROOT, folder, { recursive: true, filter: (file) => !NOT_SOURCE.includes(path.relative(ROOT, file)) });
  return folder;
}

async function expectWorkingInstall(source) {
  const folder = scratchFolder();
  // The one optional package, kerberos, would try to download its binary.
  await run(folder, 'npm', 'install', '--prefix', '.', '--omit=optional', '--prefer-offline', '--no-audit', source);
  expect(readdirSync(path.join(folder, 'node_modules/lkup')).sort()).toEqual([
    'LICENSE',
    'README.md',
    'dist',
    'package.json',
  ]);

  const lkup = spawn(path.join(folder, 'node_modules/.bin/lkup'), ['--browser', '--no-open'], {
    env: { ...env, LKUP_HOME: folder },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void lkup.kill('SIGKILL'));
  const [url] = await once(createInterface(lkup.stdout), 'line');
  const [, script] = /<script[^>]* src="(.+?)"/.exec(await (await fetch(url)).text());
  expect(await (await fetch(new URL(script, url))).text()).toContain('Open the sample directory');

  const socket = new WebSocket(new URL('api', url), { origin: new URL(url).origin });
  await once(socket, 'open');
  const channel = { send: (message) => socket.send(message), onMessage: (listener) => socket.on('message', listener) };
  const { api } = connectApi(channel, () => undefined);
  const { id } = await api.profileForSample({});
  await api.connect({ profileId: id });
  expect(textsOf((await api.readEntry({ connectionId: id, dn: ASA, fresh: true })).onServer, 'sn')).toEqual([
    'Bergström',
  ]);
}

test('the tarball from npm pack installs a working lkup, with the sample directory', async () => {
  const source = copyOfSource();
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(source, 'node_modules'));
  const tarball = (await run(source, 'npm', 'pack', '--silent')).trim().split('\n').at(-1);
  await expectWorkingInstall(path.join(source, tarball));
});

test('so does a git URL', { timeout: 600_000 }, async () => {
  const source = copyOfSource();
  await run(source, 'git', 'init', '--quiet');
  await run(source, 'git', 'add', '--all');
  await run(source, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Copy');
  await expectWorkingInstall(`git+${pathToFileURL(source)}`);
});
