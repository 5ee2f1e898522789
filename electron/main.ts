import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { app as electronApp } from 'electron';
import { toProblem } from '../shared/problem.ts';
import { App } from './app.ts';
import { fail } from './cli/exit-status.ts';
import { takeLaunch } from './launch.ts';
import { electronHost } from './shell/electron-host.ts';
import { receiveHandovers, reportInWindow } from './shell/handovers.ts';
import { showMenus } from './shell/menu.ts';
import { registerAppScheme, serveRenderer } from './shell/renderer-scheme.ts';
import { openWindow } from './shell/window.ts';
import { readWindowPlace, saveWindowPlace } from './shell/window-place.ts';
import { homeFolder } from './storage/home.ts';

const home = homeFolder();
const launch = takeLaunch();
let onHandover: (() => void) | undefined;

const report = (error: unknown): void => void fail(toProblem(error));

async function start(): Promise<void> {
  const app = new App(electronHost, home, launch);
  serveRenderer(path.join(import.meta.dirname, 'renderer'));
  showMenus();
  const place = await readWindowPlace(home).catch((error) => void reportInWindow(error));
  const window = openWindow(app, path.join(import.meta.dirname, 'preload.cjs'), place);
  let saving: Promise<unknown> | undefined;
  window.on('close', () => {
    onHandover = undefined;
    saving = saveWindowPlace(home, window).catch(report);
  });
  onHandover = () => {
    if (window.isMinimized()) window.restore();
    window.focus();
    app.broadcast('handoverWaits', {});
  };
  electronApp.on('window-all-closed', () => electronApp.quit());
  // A set that is being applied gets the time to stop in good order.
  electronApp.once('will-quit', (event) => {
    event.preventDefault();
    // Else a copy that has no window left would swallow the next start.
    electronApp.releaseSingleInstanceLock();
    void Promise.all([app.close().catch(report), saving]).then(() => electronApp.quit());
  });
}

electronApp.setName('lkup');
// The single-instance lock goes by this folder, so each LKUP_HOME has its own.
const userData = path.join(home, 'window');
// setPath is documented to refuse a folder that does not exist.
mkdirSync(userData, { recursive: true, mode: 0o700 });
electronApp.setPath('userData', userData);
registerAppScheme();
// Not a top-level await: `ready` fires only once this module has finished.
if (receiveHandovers(!!launch, () => onHandover?.())) void electronApp.whenReady().then(start);
else electronApp.quit();
