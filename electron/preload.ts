import { contextBridge, ipcRenderer } from 'electron';
import type { Channel } from '../shared/api/channel.ts';
import { IPC_CHANNEL } from './shell/ipc-channel.ts';

// Only bytes cross the bridge, and the IPC event, which holds the sender, stays on this side.
const channel: Channel = {
  send: (message) => ipcRenderer.send(IPC_CHANNEL, message),
  onMessage: (listener) => void ipcRenderer.on(IPC_CHANNEL, (_event, message: Uint8Array) => listener(message)),
};

contextBridge.exposeInMainWorld('lkupChannel', channel);
