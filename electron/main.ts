import path from 'node:path';
import { app as electronApp } from 'electron';
import { App } from './app.ts';
import { takeLaunch } from './launch.ts';
import { electronHost } from './shell/electron-host.ts';
import { installMenu } from './shell/menu.ts';
import { registerAppScheme, serveRenderer } from './shell/renderer-scheme.ts';
import { openWindow } from './shell/window.ts';
import { homeFolder } from './storage/home.ts';

const home = homeFolder();
electronApp.setName('lkup');
electronApp.setPath('userData', path.join(home, 'window'));
registerAppScheme();

// Not a top-level await: `ready` fires only once this module has finished.
void electronApp.whenReady().then(() => {
  const app = new App(electronHost, home, takeLaunch());
  serveRenderer(path.join(import.meta.dirname, 'renderer'));
  installMenu();
  openWindow(app, path.join(import.meta.dirname, 'preload.cjs'));
  let isClosed = false;
  electronApp.on('window-all-closed', () => electronApp.quit());
  // A set that is being applied gets the time to stop in good order.
  electronApp.on('will-quit', (event) => {
    if (isClosed) return;
    event.preventDefault();
    void app.close().then(() => {
      isClosed = true;
      electronApp.quit();
    });
  });
});
