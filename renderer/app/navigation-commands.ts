import {
  ArrowLeft,
  ArrowRight,
  BookOpen,
  ChevronLeft,
  ChevronRight,
  Columns3,
  Command as CommandIcon,
  Crosshair,
  FolderTree,
  Keyboard,
  Link,
  ListChecks,
  PanelLeft,
  PanelRight,
  RefreshCw,
  Search,
  Server,
  Table2,
  X,
} from 'lucide-react';
import { useChangesTab } from '../changes/change-actions.tsx';
import { focusSearch } from '../search/search-store.ts';
import { askForDn } from '../tree/go-to-dn.tsx';
import { refreshTree } from '../tree/tree-store.ts';
import { announce } from '../ui/toasts.tsx';
import { api, IS_SHELL } from './client.ts';
import { anywhere, type Command, onServer } from './command.ts';
import { showShortcuts } from './dialogs.ts';
import { showPalette } from './palette.tsx';
import { focusPane } from './pane-focus.ts';
import { showPane, togglePane } from './panes.ts';
import { closeTab, openPlace, type SidePane, travel, updateWorkspace, workspaceOf } from './workspace-store.ts';

const turnTab = (step: 1 | -1): Command['bind'] =>
  onServer((id) => {
    const { tabs, activeId } = workspaceOf(id);
    const tab = tabs.at((tabs.findIndex((each) => each.id === activeId) + step) % tabs.length);
    if (tab) openPlace(id, tab.place);
  });

const showSidePane = (sidePane: SidePane): Command['bind'] =>
  onServer((id) => {
    updateWorkspace(id, { sidePane });
    showPane('side');
  });

async function claimLinks(): Promise<void> {
  await api.claimLinks({});
  announce('lkup now opens ldap:// and ldaps:// links');
}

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
  nextTab: { label: 'Next tab', icon: ChevronRight, shortcut: 'Alt+PageDown', bind: turnTab(1) },
  previousTab: { label: 'Previous tab', icon: ChevronLeft, shortcut: 'Alt+PageUp', bind: turnTab(-1) },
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
  palette: { label: 'Commands', icon: CommandIcon, shortcut: 'Mod+K', bind: anywhere(() => showPalette()) },
} satisfies Record<string, Command>;

export const viewCommands = {
  directory: { label: 'Show the directory tree', icon: FolderTree, bind: showSidePane('directory') },
  results: { label: 'Show the results tree', icon: Table2, bind: showSidePane('results') },
  schema: { label: 'Show the schema', icon: BookOpen, bind: showSidePane('schema') },
  staged: {
    label: 'Show the staged changes',
    icon: ListChecks,
    bind: onServer(() => {
      useChangesTab.setState('changes', true);
      showPane('changes');
    }),
  },
  refreshTree: { label: 'Refresh the tree', icon: RefreshCw, bind: onServer((id) => refreshTree(id)) },
  nextPane: { label: 'Go to the next pane', icon: Columns3, shortcut: 'F6', bind: anywhere(() => focusPane(1)) },
  previousPane: {
    label: 'Go to the previous pane',
    icon: Columns3,
    shortcut: 'Shift+F6',
    bind: anywhere(() => focusPane(-1)),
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
} satisfies Record<string, Command>;

export const helpCommands = {
  shortcuts: { label: 'Keyboard shortcuts', icon: Keyboard, shortcut: 'F1', bind: anywhere(() => showShortcuts()) },
  claimLinks: { label: 'Open ldap:// links with lkup', icon: Link, bind: () => (IS_SHELL ? claimLinks : undefined) },
} satisfies Record<string, Command>;
