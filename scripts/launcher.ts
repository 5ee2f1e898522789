import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { findElectronBinary, hasDisplay } from '../electron/cli/electron-binary.ts';
import { DIST } from './bundles.ts';
import { ROOT } from './run.js';

/** The `electron` package comes without its binary. If this fails, lkup says so and serves browser mode. */
export function fetchElectron(args: string[]): void {
  if (args.includes('--browser') || !hasDisplay() || findElectronBinary()) return;
  console.error('Downloading Electron…');
  spawnSync(process.execPath, [path.join(ROOT, 'node_modules', 'electron', 'install.js')], {
    stdio: 'ignore',
    timeout: 300_000,
  });
}

export function launch(args: string[], env: NodeJS.ProcessEnv = {}): ChildProcess {
  const app = spawn(process.execPath, [path.join(DIST, 'cli.js'), ...args], {
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  const end = (): void => void app.kill();
  process.on('SIGINT', end).on('SIGTERM', end);
  return app.on('exit', (status) => {
    process.off('SIGINT', end).off('SIGTERM', end);
    process.exitCode = status ?? 0;
  });
}
