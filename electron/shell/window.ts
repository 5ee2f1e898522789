import { BrowserWindow, nativeTheme, type WebContents } from 'electron';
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
  contents.on('did-navigate', end).on('destroyed', end);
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
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.session.setPermissionRequestHandler((_, permission, answer) =>
    answer(permission === 'clipboard-sanitized-write'),
  );
  attachSessions(app, contents);
  void window.loadURL(APP_URL);
  return window;
}
