import { BrowserWindow, dialog, app as electronApp, nativeTheme, type WebContents } from 'electron';
import type { App } from '../app.ts';
import { Session } from '../session.ts';
import { IPC_CHANNEL } from './ipc-channel.ts';
import { APP_URL } from './renderer-scheme.ts';
import type { WindowPlace } from './window-place.ts';

/** Passes messages between the page and a session. A reloaded page gets a new session. */
function attachSessions(app: App, contents: WebContents): void {
  let session: Session | undefined;
  let deliver: (message: Uint8Array) => void;
  const end = (): void => {
    session?.close();
    session = undefined;
  };
  contents.ipc.on(IPC_CHANNEL, ({ senderFrame }, message: unknown) => {
    const isOurPage = senderFrame === contents.mainFrame && senderFrame.url === APP_URL;
    if (!isOurPage || !(message instanceof Uint8Array)) return;
    session ??= new Session(app, {
      send: (reply) => {
        if (!contents.isDestroyed()) contents.send(IPC_CHANNEL, reply);
      },
      onMessage: (listener) => {
        deliver = listener;
      },
    });
    deliver(message);
  });
  contents.on('did-navigate', end).on('render-process-gone', end).on('destroyed', end);
}

/** It asks, as a page that crashes while it loads would else be loaded for ever. */
async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: "lkup's window has stopped.",
    detail: `The system's reason: ${reason}. Staged changes are kept, and a set that is being applied goes on.`,
    buttons: ['Reload', 'Quit'],
    cancelId: 0,
  });
  if (response === 1) electronApp.quit();
  else if (!window.isDestroyed()) await window.loadURL(APP_URL);
}

export function openWindow(app: App, preload: string, place?: WindowPlace): BrowserWindow {
  const window = new BrowserWindow({
    title: 'lkup',
    width: 1440,
    height: 860,
    ...place?.bounds,
    minWidth: 800,
    minHeight: 500,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#17191d' : '#ffffff',
    // Spell checking would download dictionaries.
    webPreferences: { preload, contextIsolation: true, sandbox: true, nodeIntegration: false, spellcheck: false },
  });
  if (place?.isMaximized) window.maximize();
  const contents = window.webContents;
  // A page's reload of itself counts as a navigation.
  contents.on('will-navigate', (event) => event.url !== APP_URL && event.preventDefault());
  contents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'clean-exit' && !window.isDestroyed()) void offerReload(window, reason);
  });
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.session.setPermissionRequestHandler((_, permission, answer) =>
    answer(permission === 'clipboard-sanitized-write'),
  );
  attachSessions(app, contents);
  void window.loadURL(APP_URL);
  return window;
}
