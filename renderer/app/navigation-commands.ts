import {
  ArrowLeft,
  ArrowRight,
  Command as CommandIcon,
  Crosshair,
  PanelLeft,
  PanelRight,
  Search,
  Server,
  X,
} from 'lucide-react';
import { focusSearch } from '../search/search-store.ts';
import { askForDn } from '../tree/go-to-dn.tsx';
import { anywhere, type Command, onServer } from './command.ts';
import { showPalette } from './palette.tsx';
import { togglePane } from './panes.ts';
import { closeTab, openPlace, travel, workspaceOf } from './workspace-store.ts';

export const navigationCommands = {
  search: { label: 'Search', icon: Search, shortcut: 'Mod+F', bind: onServer(() => focusSearch()) },
  goToDn: { label: 'Go to DN…', icon: Crosshair, shortcut: 'Mod+G', bind: onServer((id) => askForDn(id)) },
  rootDse: { label: 'Show the root DSE', icon: Server, bind: onServer((id) => openPlace(id, { kind: 'root-dse' })) },
  back: { label: 'Back', icon: ArrowLeft, shortcut: 'Alt+ArrowLeft', bind: onServer((id) => travel(id, 'back')) },
  forward: {
    label: 'Forward',
    icon: ArrowRight,
    shortcut: 'Alt+ArrowRight',
    bind: onServer((id) => travel(id, 'forward')),
  },
  closeTab: {
    label: 'Close tab',
    icon: X,
    shortcut: 'Alt+W',
    bind: onServer((id) => closeTab(id, workspaceOf(id).activeId ?? '')),
  },
  closeTabs: {
    label: 'Close all tabs',
    icon: X,
    bind: onServer((id) => {
      for (const tab of workspaceOf(id).tabs) closeTab(id, tab.id);
    }),
  },
  sidePane: {
    label: 'Show or hide the side pane',
    icon: PanelLeft,
    shortcut: 'Mod+B',
    bind: onServer(() => togglePane('side')),
  },
  changesPane: {
    label: 'Show or hide the changes pane',
    icon: PanelRight,
    shortcut: 'Mod+J',
    bind: onServer(() => togglePane('changes')),
  },
  palette: { label: 'Commands', icon: CommandIcon, shortcut: 'Mod+K', bind: anywhere(() => showPalette()) },
} satisfies Record<string, Command>;
