import {
  Check,
  ClipboardPaste,
  Copy,
  CopyPlus,
  FilePlus,
  FileText,
  FolderInput,
  History,
  ListChecks,
  Redo2,
  Scissors,
  ScrollText,
  Trash2,
  Undo2,
} from 'lucide-react';
import type { Selection } from '../../shared/api/changes.ts';
import { parentDn } from '../../shared/ldap/dn.ts';
import { type Command, onEntry, onSelection, onServer, writing } from '../app/command.ts';
import { askForBulkEdit, askForNewEntry, askToDelete, askToTransfer, reviewChanges } from '../app/dialogs.ts';
import { showPane } from '../app/panes.ts';
import { loadEntry } from '../entry/entry-store.ts';
import { baseOf } from '../search/search-store.ts';
import { announce } from '../ui/toasts.tsx';
import { type ChangesTab, discardChanges, previewChanges, travelInStaging, useChangesTab } from './change-actions.tsx';
import type { Transfer } from './transfer-dialog.tsx';

/** Entries that were cut or copied. They are read only when pasted. */
let held: Transfer | undefined;

const hold =
  (mode: Transfer['mode']) =>
  (sourceId: string, selection: Selection): void => {
    held = { mode, sourceId, selection };
    announce(`Choose the new parent, then paste to ${mode}`);
  };

const showTab = (tab: ChangesTab): Command['bind'] =>
  onServer(() => {
    useChangesTab.setState(tab, true);
    showPane('changes');
  });

export const changeCommands = {
  newEntry: {
    label: 'New entry…',
    icon: FilePlus,
    shortcut: 'Alt+N',
    bind: writing(({ connectionId, dn }) =>
      connectionId === undefined ? undefined : () => askForNewEntry(connectionId, dn ?? baseOf(connectionId) ?? ''),
    ),
  },
  newLike: {
    label: 'New entry like this…',
    icon: CopyPlus,
    bind: writing(onEntry(async (id, dn) => askForNewEntry(id, parentDn(dn), await loadEntry(id, dn)))),
  },
  bulkEdit: {
    label: 'Bulk edit…',
    icon: ListChecks,
    bind: writing(onSelection((id, selection) => askForBulkEdit(id, selection))),
  },
  cut: { label: 'Cut', icon: Scissors, shortcut: 'Mod+X', isForLists: true, bind: writing(onSelection(hold('move'))) },
  copy: { label: 'Copy', icon: Copy, shortcut: 'Mod+C', isForLists: true, bind: onSelection(hold('copy')) },
  paste: {
    label: 'Paste below this…',
    icon: ClipboardPaste,
    shortcut: 'Mod+V',
    isForLists: true,
    bind: (context) => held && writing(onEntry((id, dn) => held && askToTransfer(held, id, dn)))(context),
  },
  moveTo: {
    label: 'Move to…',
    icon: FolderInput,
    bind: writing(onSelection((id, selection) => askToTransfer({ mode: 'move', sourceId: id, selection }, id))),
  },
  copyTo: {
    label: 'Copy to…',
    icon: Copy,
    bind: onSelection((id, selection) => askToTransfer({ mode: 'copy', sourceId: id, selection }, id)),
  },
  remove: {
    label: 'Delete…',
    icon: Trash2,
    shortcut: 'Delete',
    isForLists: true,
    bind: writing(onSelection((id, selection) => askToDelete(id, selection))),
  },
  apply: {
    label: 'Review and apply the staged changes…',
    icon: Check,
    shortcut: 'Mod+Enter',
    bind: writing(onServer((id) => reviewChanges(id))),
  },
  preview: { label: 'Show the staged changes as LDIF', icon: FileText, bind: onServer((id) => previewChanges(id)) },
  discard: { label: 'Discard the staged changes…', icon: Trash2, bind: onServer((id) => discardChanges(id)) },
  back: {
    label: 'Take back the last staging step',
    icon: Undo2,
    shortcut: 'Mod+Z',
    bind: onServer((id) => travelInStaging(id, 'back')),
  },
  forward: {
    label: 'Stage it again',
    icon: Redo2,
    shortcut: 'Mod+Shift+Z',
    bind: onServer((id) => travelInStaging(id, 'forward')),
  },
  history: { label: 'Show the history', icon: History, bind: showTab('history') },
  log: { label: 'Show the log', icon: ScrollText, bind: showTab('log') },
} satisfies Record<string, Command>;
