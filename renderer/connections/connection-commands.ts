import { Info, Pencil, Plus, Server, Unplug } from 'lucide-react';
import { isFileProfile } from '../../shared/api/profiles.ts';
import { anywhere, type Command, onServer } from '../app/command.ts';
import { editProfile } from '../app/dialogs.ts';
import { disconnect } from './connection-actions.tsx';
import { showConnectionDetails } from './connection-details.tsx';
import { findConnection } from './connection-store.ts';
import { showServers } from './server-list.tsx';

export const connectionCommands = {
  add: { label: 'Add a server…', icon: Plus, bind: anywhere(() => editProfile()) },
  manage: { label: 'Manage servers…', icon: Server, bind: anywhere(() => showServers()) },
  edit: {
    label: 'Edit this server…',
    icon: Pencil,
    bind: ({ connectionId = '' }) => {
      const profile = findConnection(connectionId)?.profile;
      return profile && !isFileProfile(profile) ? () => editProfile(profile) : undefined;
    },
  },
  details: {
    label: 'Connection details…',
    icon: Info,
    bind: ({ connectionId = '' }) => findConnection(connectionId)?.link && (() => showConnectionDetails(connectionId)),
  },
  disconnect: { label: 'Disconnect', icon: Unplug, bind: onServer((id) => disconnect(id)) },
} satisfies Record<string, Command>;
