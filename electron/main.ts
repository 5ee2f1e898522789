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

async function start(): Promise<void> {
  const app = new App(electronHost, home, launch);
  serveRenderer(path.join(import.meta.dirname, 'renderer'));
  showMenus();
  const place = await readWindowPlace(home).catch((error) => void reportInWindow(error));
  const window = openWindow(app, path.join(import.meta.dirname, 'preload.cjs'), place);
  let saving: Promise<unknown> | undefined;
  window.on('close', () => {
    onHandover = undefined;
    saving = saveWindowPlace(home, window).catch((error) => fail(toProblem(error)));
  });
  onHandover = () => {
    if (window.isMinimized()) window.restore();
    window.focus();
    app.broadcast('handoverWaits', {});
  };
  let isClosed = false;
  electronApp.on('window-all-closed', () => electronApp.quit());
  // A set that is being applied gets the time to stop in good order.
  electronApp.on('will-quit', (event) => {
    if (isClosed) return;
    event.preventDefault();
    void Promise.all([app.close(), saving]).then(() => {
      isClosed = true;
      electronApp.quit();
    });
  });
}

electronApp.setName('lkup');
// The single-instance lock goes by this folder, so each LKUP_HOME has its own.
electronApp.setPath('userData', path.join(home, 'window'));
registerAppScheme();
// Not a top-level await: `ready` fires only once this module has finished.
if (receiveHandovers(!!launch, () => onHandover?.())) void electronApp.whenReady().then(start);
else electronApp.quit();
