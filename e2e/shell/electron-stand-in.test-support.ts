import { EventEmitter } from 'node:events';

/** As much of Electron as the shell uses. It shows that the shell is wired up, not that Electron accepts it. */
export function electronStandIn({ savePath, backend }) {
  const state = { windows: [], schemes: [], exposed: {}, handlers: {} };
  const page = new EventEmitter();
  let isReady = false;
  class BrowserWindow {
    constructor(options) {
      this.options = options;
      this.webContents = Object.assign(new EventEmitter(), {
        ipc: new EventEmitter(),
        mainFrame: { url: 'about:blank' },
        session: { setPermissionRequestHandler: (handler) => Object.assign(state.handlers, { permission: handler }) },
        setWindowOpenHandler: (handler) => Object.assign(state.handlers, { windowOpen: handler }),
        isDestroyed: () => false,
        send: (channel, message) => page.emit(channel, { sender: 'must not reach the page' }, structuredClone(message)),
      });
      state.windows.push(this);
    }
    async loadURL(url) {
      this.webContents.mainFrame.url = url;
    }
  }
  const main = {
    BrowserWindow,
    app: Object.assign(new EventEmitter(), {
      setName() {},
      setPath() {},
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
    dialog: {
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
