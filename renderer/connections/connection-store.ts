import { createContext, useContext } from 'react';
import { create } from 'zustand';
import type { ConnectionInfo } from '../../shared/api/connections.ts';
import type { ProfileList } from '../../shared/api/profiles.ts';
import { api, onEvent } from '../app/client.ts';

interface Connections {
  /** Undefined until read. */
  saved?: ProfileList;
  open: ConnectionInfo[];
  activeId?: string;
  connectingId?: string;
}

export const useConnections = create<Connections>(() => ({ open: [] }));

export const ConnectionContext = createContext<ConnectionInfo | undefined>(undefined);

/** The server that the surrounding part of the window belongs to. */
export const useConnection = (): ConnectionInfo => useContext(ConnectionContext) as ConnectionInfo;

export const findConnection = (id: string): ConnectionInfo | undefined =>
  useConnections.getState().open.find((each) => each.id === id);

export async function loadProfiles(): Promise<void> {
  useConnections.setState({ saved: await api.listProfiles({}) });
}

export function putConnection(connection: ConnectionInfo): void {
  useConnections.setState(({ open }) => ({
    open: findConnection(connection.id)
      ? open.map((each) => (each.id === connection.id ? connection : each))
      : [...open, connection],
  }));
}

onEvent('connectionChanged', putConnection);
