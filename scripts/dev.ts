import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { watch } from 'node:fs';
import path from 'node:path';
import { reservePort } from '../e2e/servers/ports.ts';
import { buildAll } from './bundles.ts';
import { fetchElectron, launch } from './launcher.ts';
import { ROOT } from './run.js';

// A build takes about a second, so any change simply rebuilds and restarts. The app then runs under its real
// security policy. In browser mode the URL stays the same, and the open page reloads when lkup is back.
const args = ['--port', `${await reservePort()}`, ...process.argv.slice(2)];
const env = { LKUP_BROWSER_TOKEN: randomBytes(24).toString('base64url') };
let app: ChildProcess | undefined;

async function restart(): Promise<void> {
  const isRestart = app !== undefined;
  if (app?.kill()) await once(app, 'exit');
  await buildAll();
  app = launch(isRestart ? ['--no-open', ...args] : args, env);
}

fetchElectron(args);
let queue = restart().catch(console.error);
let timer: NodeJS.Timeout | undefined;
const watchers = ['shared', 'electron', 'renderer'].map((folder) =>
  watch(path.join(ROOT, folder), { recursive: true }, () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(restart).catch(console.error);
    }, 100);
  }),
);
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => {
    for (const watcher of watchers) watcher.close();
  });
}
