import { Columns3, Download, Link, ListChecks, Pencil, RefreshCw, Square } from 'lucide-react';
import { askToExport } from '../files/export-dialog.tsx';
import { copySearchUrl } from '../links/copy-url.ts';
import { editSearch, searchAgain } from '../search/search-store.ts';
import { onSearch } from '../search/shown-search.ts';
import { api } from './client.ts';
import { type Command, writing } from './command.ts';
import { askForBulkEdit, chooseColumns } from './dialogs.ts';

export const searchCommands = {
  again: {
    label: 'Search again',
    icon: RefreshCw,
    bind: onSearch(
      (_, viewId, search) => searchAgain(viewId, search),
      ({ status }) => !!status?.outcome,
    ),
  },
  stop: {
    label: 'Stop the search',
    icon: Square,
    bind: onSearch(
      (_, viewId) => api.stopView({ viewId }),
      ({ status }) => !status?.outcome,
    ),
  },
  edit: { label: 'Edit the search', icon: Pencil, bind: onSearch((id, _, search) => editSearch(id, search)) },
  columns: { label: 'Choose the columns…', icon: Columns3, bind: onSearch(chooseColumns) },
  bulkEdit: {
    label: 'Bulk edit all results…',
    icon: ListChecks,
    bind: writing(onSearch((id, viewId) => askForBulkEdit(id, { viewId }))),
  },
  exportAll: {
    label: 'Export the results…',
    icon: Download,
    bind: onSearch((id, viewId) => askToExport(id, { viewId })),
  },
  copyUrl: { label: 'Copy the search as an LDAP URL', icon: Link, bind: onSearch(copySearchUrl) },
} satisfies Record<string, Command>;
