import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { runInNewContext } from 'node:vm';
import { electronStandIn } from './electron-stand-in.test-support.ts';

const DIST = path.join(import.meta.dirname, '../../dist');

/** Runs the built main and preload bundles, unchanged, with the stand-in installed as `electron` beside them. */
export function loadBuiltShell(folder, { backend = 'gnome_libsecret', hasLock = true, argv = [], env = {} } = {}) {
  const savePath = path.join(folder, 'saved');
  const { state, main, renderer } = electronStandIn({ savePath, backend, hasLock });
  // A new copy loads anew, and test runners leave what is in node_modules as it is.
  const modules = path.join(mkdtempSync(path.join(folder, 'copy-')), 'node_modules');
  cpSync(DIST, path.join(modules, 'lkup'), { recursive: true });
  mkdirSync(path.join(modules, 'electron'));
  writeFileSync(path.join(modules, 'lkup/package.json'), '{"type":"module"}');
  writeFileSync(path.join(modules, 'electron/package.json'), '{"type":"module","main":"index.js"}');
  writeFileSync(
    path.join(modules, 'electron/index.js'),
    `export const { ${Object.keys(main)} } = globalThis.electronStandIn;`,
  );
  const before = { argv: process.argv, env: process.env };
  Object.assign(process, { argv: ['lkup', ...argv], env: { ...process.env, ...env, LKUP_HOME: folder } });
  globalThis.electronStandIn = main;
  try {
    // require() refuses a module with a top-level await, which would hang Electron.
    createRequire(import.meta.url)(path.join(modules, 'lkup/main.js'));
  } finally {
    Object.assign(process, before);
    delete globalThis.electronStandIn;
  }

  const until = async (isMet) => {
    while (!isMet()) await new Promise((resolve) => setTimeout(resolve, 5));
  };
  return {
    state,
    folder,
    savePath,
    app: main.app,
    /** The window, and the channel that its preload gives the page. */
    async opened() {
      await until(() => state.windows.length > 0);
      const [window] = state.windows;
      // A sandboxed preload can require nothing but electron.
      const require = (name) => ({ electron: renderer })[name];
      runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), { require });
      return { window, channel: state.exposed.lkupChannel };
    },
    async quit() {
      if (main.app.emit('will-quit', { preventDefault() {} })) await until(() => state.hasQuit);
    },
  };
}
