import { Columns3, Download, Link, ListChecks, RefreshCw, Square } from 'lucide-react';
import { askToExport } from '../files/export-dialog.tsx';
import { copySearchUrl } from '../links/copy-url.ts';
import { type Search, useSearches } from '../search/search-store.ts';
import { api } from './client.ts';
import { type Command, writing } from './command.ts';
import { askForBulkEdit, chooseColumns } from './dialogs.ts';
import { activePlace, workspaceOf } from './workspace-store.ts';

/** On the search whose tab is on show. */
const onSearch =
  (
    run: (connectionId: string, viewId: string, search: Search) => unknown,
    applies = (_: Search): boolean => true,
  ): Command['bind'] =>
  ({ connectionId = '' }) => {
    const place = activePlace(workspaceOf(connectionId));
    const viewId = place?.kind === 'search' ? place.viewId : '';
    const search = useSearches.getState()[viewId];
    return search && applies(search) ? () => run(connectionId, viewId, search) : undefined;
  };

export const searchCommands = {
  again: {
    label: 'Search again',
    icon: RefreshCw,
    bind: onSearch(
      (_, viewId) => api.refreshView({ viewId }),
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
