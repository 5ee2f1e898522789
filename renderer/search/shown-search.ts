import type { Command } from '../app/command.ts';
import { activePlace, type Workspace, workspaceOf } from '../app/workspace-store.ts';
import { type Search, useSearches } from './search-store.ts';

export function shownSearchId(workspace: Workspace): string | undefined {
  const place = activePlace(workspace);
  return place?.kind === 'search' ? place.viewId : undefined;
}

/** On the search whose tab is on show. */
export const onSearch =
  (
    run: (connectionId: string, viewId: string, search: Search) => unknown,
    applies = (_: Search): boolean => true,
  ): Command['bind'] =>
  ({ connectionId = '' }) => {
    const viewId = shownSearchId(workspaceOf(connectionId)) ?? '';
    const search = useSearches.getState()[viewId];
    return search && applies(search) ? () => run(connectionId, viewId, search) : undefined;
  };
