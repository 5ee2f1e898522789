import {
  Copy,
  Crosshair,
  Equal,
  FileText,
  FolderSearch,
  Link,
  Pencil,
  Plus,
  RefreshCw,
  SquarePlus,
} from 'lucide-react';
import { formatLdifEntry } from '../../shared/formats/ldif-writer.ts';
import { inputError } from '../../shared/problem.ts';
import { copyText } from '../app/clipboard.ts';
import { type Command, onEntry, writing } from '../app/command.ts';
import { askForAttribute, askForClass, askToCompareValue, askToRename } from '../app/dialogs.ts';
import { openEntry, updateWorkspace } from '../app/workspace-store.ts';
import { copyEntryUrl } from '../links/copy-url.ts';
import { focusSearch } from '../search/search-store.ts';
import { refreshTree, showInTree } from '../tree/tree-store.ts';
import { type EntryModel, loadEntry, refreshEntry } from './entry-store.ts';

/** As the server has it, without the attributes that the server keeps: ready for ldapadd. */
async function copyAsLdif(connectionId: string, dn: string): Promise<void> {
  const { onServer, staged, schema } = await loadEntry(connectionId, dn);
  const entry = onServer ?? staged;
  const attributes = entry.attributes.filter(({ description }) => !schema.isOperational(description));
  await copyText(formatLdifEntry({ dn: entry.dn, attributes }), 'the entry as LDIF');
}

const editing = (ask: (entry: EntryModel) => unknown): Command['bind'] =>
  writing(
    onEntry(async (id, dn) => {
      const entry = await loadEntry(id, dn);
      if (entry.isLocked) throw inputError('This entry is deleted, or staged for deletion, so it cannot be edited.');
      return ask(entry);
    }),
  );

export const entryCommands = {
  openInTab: { label: 'Keep open in a tab', icon: SquarePlus, bind: onEntry((id, dn) => openEntry(id, dn, true)) },
  showInTree: { label: 'Show in the tree', icon: Crosshair, bind: onEntry((id, dn) => showInTree(id, dn)) },
  searchHere: {
    label: 'Search from here',
    icon: FolderSearch,
    bind: onEntry((id, base) => {
      updateWorkspace(id, { base });
      focusSearch();
    }),
  },
  refresh: {
    label: 'Refresh',
    icon: RefreshCw,
    shortcut: 'F5',
    bind: onEntry((id, dn) => {
      refreshEntry(dn);
      return refreshTree(id, dn);
    }),
  },
  copyDn: { label: 'Copy DN', icon: Copy, bind: onEntry((_, dn) => copyText(dn, 'the DN')) },
  copyLdif: { label: 'Copy as LDIF', icon: FileText, bind: onEntry(copyAsLdif) },
  copyUrl: { label: 'Copy as an LDAP URL', icon: Link, bind: onEntry((id, dn) => copyEntryUrl(id, dn)) },
  addAttribute: { label: 'Add an attribute…', icon: Plus, bind: editing((entry) => askForAttribute(entry)) },
  addClass: { label: 'Add a class…', icon: Plus, bind: editing((entry) => askForClass(entry)) },
  compareValue: {
    label: 'Compare a value…',
    icon: Equal,
    bind: onEntry(async (id, dn) => askToCompareValue(await loadEntry(id, dn))),
  },
  rename: {
    label: 'Rename…',
    icon: Pencil,
    shortcut: 'F2',
    bind: writing(onEntry(async (id, dn) => askToRename(await loadEntry(id, dn)))),
  },
} satisfies Record<string, Command>;
