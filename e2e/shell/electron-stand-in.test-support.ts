import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';

/** As much of Electron as the shell uses. It shows that the shell is wired up, not that Electron accepts it. */
export function electronStandIn({ savePath, backend, hasLock = true }) {
  const state = {
    windows: [],
    schemes: [],
    exposed: {},
    handlers: {},
    claimed: [],
    gestures: 0,
    questions: [],
    loads: 0,
  };
  const page = new EventEmitter();
  let isReady = false;
  class BrowserWindow extends EventEmitter {
    static getAllWindows = () => state.windows;
    constructor(options) {
      super();
      this.options = options;
      this.webContents = Object.assign(new EventEmitter(), {
        ipc: new EventEmitter(),
        mainFrame: { url: 'about:blank' },
        session: { setPermissionRequestHandler: (handler) => Object.assign(state.handlers, { permission: handler }) },
        setWindowOpenHandler: (handler) => Object.assign(state.handlers, { windowOpen: handler }),
        executeJavaScript: async (_, isGesture) => isGesture && state.gestures++,
        isDestroyed: () => false,
        send: (channel, message) => page.emit(channel, { sender: 'must not reach the page' }, structuredClone(message)),
      });
      state.windows.push(this);
    }
    getNormalBounds = () => this.bounds;
    isDestroyed = () => false;
    isMaximized = () => !!this.maximized;
    maximize = () => Object.assign(this, { maximized: true });
    isMinimized = () => !!this.minimized;
    restore = () => Object.assign(this, { minimized: false });
    focus = () => Object.assign(this, { focused: true });
    async loadURL(url) {
      this.webContents.mainFrame.url = url;
      state.loads++;
    }
  }
  const main = {
    BrowserWindow,
    app: Object.assign(new EventEmitter(), {
      setName() {},
      setPath: (_, folder) => statSync(folder),
      isPackaged: true,
      requestSingleInstanceLock: (lockData) => Object.assign(state, { lockData }) && hasLock,
      releaseSingleInstanceLock: () => Object.assign(state, { hasReleasedLock: true }),
      setAsDefaultProtocolClient: (...claim) => state.claimed.push(claim) > 0,
      quit: () => Object.assign(state, { hasQuit: true }),
      whenReady: async () => {
        await new Promise(setImmediate);
        isReady = true;
      },
    }),
    protocol: {
      registerSchemesAsPrivileged: (schemes) => !isReady && state.schemes.push(...schemes),
      handle: (scheme, handler) => Object.assign(state.handlers, { [scheme]: handler }),
    },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => Object.assign(state, { menu }) },
    nativeTheme: {},
    screen: { getDisplayMatching: () => ({ workArea: { x: 0, y: 25, width: 1920, height: 1055 } }) },
    dialog: {
      showMessageBox: (_, { detail, buttons }) =>
        new Promise((resolve) =>
          state.questions.push({ detail, press: (label) => resolve({ response: buttons.indexOf(label) }) }),
        ),
      showOpenDialog: async () => ({ filePaths: [savePath] }),
      showSaveDialog: async ({ defaultPath }) =>
        Object.assign(state, { defaultPath }) && { canceled: false, filePath: savePath },
    },
    safeStorage: {
      getSelectedStorageBackend: () => backend,
      isAsyncEncryptionAvailable: async () => true,
      encryptStringAsync: async (text) => Buffer.from(text).map((byte) => byte ^ 0x5a),
      decryptStringAsync: async (bytes) => ({ result: `${bytes.map((byte) => byte ^ 0x5a)}` }),
    },
  };
  const renderer = {
    contextBridge: { exposeInMainWorld: (name, value) => Object.assign(state.exposed, { [name]: value }) },
    ipcRenderer: {
      on: (channel, listener) => page.on(channel, listener),
      send: (channel, message) => {
        const { ipc, mainFrame } = state.windows[0].webContents;
        ipc.emit(channel, { senderFrame: state.senderFrame ?? mainFrame }, structuredClone(message));
      },
    },
  };
  return { state, main, renderer };
}
