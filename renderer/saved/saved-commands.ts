import { ArrowLeftRight, Eraser, Library, Save, Star } from 'lucide-react';
import { type Command, onEntry, onServer } from '../app/command.ts';
import { moveSidePane, showPane } from '../app/panes.ts';
import { updateWorkspace } from '../app/workspace-store.ts';
import { onSearch } from '../search/shown-search.ts';
import { toggleBookmark } from './bookmarks.ts';
import { askToSaveTab } from './naming-dialogs.tsx';
import { clearSearchHistory } from './saved-store.ts';

function showSaved(connectionId: string): void {
  updateWorkspace(connectionId, { sidePane: 'saved' });
  showPane('side');
  requestAnimationFrame(() => {
    const rows = document.querySelectorAll<HTMLElement>('.saved-open');
    [...rows].find((row) => row.checkVisibility())?.focus();
  });
}

export const savedCommands = {
  bookmark: {
    label: 'Add or remove bookmark',
    icon: Star,
    shortcut: 'Mod+D',
    bind: onEntry((id, dn) => toggleBookmark(id, dn)),
  },
  saveSearch: { label: 'Save the search…', icon: Save, bind: onSearch(askToSaveTab) },
  showSaved: { label: 'Show bookmarks and saved searches', icon: Library, bind: onServer(showSaved) },
  clearHistory: { label: 'Clear the recent searches', icon: Eraser, bind: onServer((id) => clearSearchHistory(id)) },
  moveSidePane: {
    label: 'Move the side pane left or right',
    icon: ArrowLeftRight,
    bind: onServer(() => moveSidePane()),
  },
} satisfies Record<string, Command>;
