import { useCallback } from 'react';
import type { SearchRequest } from '../../shared/api/search.ts';
import type { ReadySearch, SearchTarget } from '../../shared/filters/search-target.ts';
import { isWithin, sameDn } from '../../shared/ldap/dn-comparison.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { namingContexts, serverFamily } from '../../shared/ldap/root-dse.ts';
import type { SearchOutcome } from '../../shared/ldap/search.ts';
import { api, onEvent } from '../app/client.ts';
import { useWorkspace, workspaceOf } from '../app/workspace-store.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { baseOf, openSearch } from '../search/search-store.ts';
import { requireBase } from '../search/submit-search.ts';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';

const WHOLE_SUBTREE = { scope: 'sub', sizeLimit: 0, timeLimit: 0, aliases: 'never' } as const;
/** For a question that the server has no index for. */
const ASKING_SECONDS = 10;

const waiting = new Map<string, (outcome: SearchOutcome) => void>();
onEvent('viewChanged', ({ viewId, status }) => status?.outcome && waiting.get(viewId)?.(status.outcome));

/** A search that no tab shows. */
async function findEntries(connectionId: string, request: SearchRequest): ReturnType<SearchTarget['find']> {
  const viewId = crypto.randomUUID();
  const ended = new Promise<SearchOutcome>((resolve) => waiting.set(viewId, resolve));
  try {
    await api.startSearch({ viewId, connectionId, request, order: { descending: false, asReceived: true } });
    const { incomplete } = await ended;
    const { rows } = await api.resultRows({ viewId, start: 0, count: request.sizeLimit });
    // An open tab keeps the copy on which its edits rest.
    const isOpen = (dn: string): boolean =>
      workspaceOf(connectionId).tabs.some(({ place }) => place.kind === 'entry' && sameDn(place.dn, dn));
    const states = await Promise.all(rows.map(({ dn }) => api.readEntry({ connectionId, dn, fresh: !isOpen(dn) })));
    return { entries: states.flatMap(({ onServer }) => onServer ?? []), isAll: !incomplete };
  } finally {
    waiting.delete(viewId);
    await api.closeView({ viewId });
  }
}

async function loadReadySearches(connectionId: string, chosenBase: string): Promise<ReadySearch[]> {
  const [{ readySearches }, schema, rootDse] = await Promise.all([
    import('../../shared/filters/ready-searches.ts'),
    loadSchemaOrEmpty(connectionId),
    // A server may hide it.
    api.readRootDse({ connectionId }).catch(() => ({ dn: '', attributes: [] })),
  ]);
  const root = namingContexts(rootDse).find((context) => isWithin(chosenBase, context)) ?? chosenBase;
  const find: SearchTarget['find'] = (filter, sizeLimit, base = root, scope = 'sub') =>
    findEntries(connectionId, {
      ...WHOLE_SUBTREE,
      base, scope, sizeLimit, timeLimit: ASKING_SECONDS,
      filter: formatFilter(filter),
      attributes: ['cn'],
    });
  return readySearches({ family: serverFamily(rootDse), schema, root, find });
}

export function useReadySearches(connectionId: string): Loaded<ReadySearch[]> {
  const base = useWorkspace(connectionId, (workspace) => workspace.base) ?? baseOf(connectionId) ?? '';
  return useLoaded(useCallback(() => loadReadySearches(connectionId, base), [connectionId, base]));
}

export interface PlannedSearch {
  title: string;
  filter: string;
  columns: string[];
}

export async function planSearch({ name, columns, plan }: ReadySearch): Promise<PlannedSearch> {
  const { filter, caveat, title = name } = await plan(new Date());
  return { title: caveat ? `${title} (${caveat})` : title, filter: formatFilter(filter), columns };
}

export const openPlanned = (connectionId: string, { title, filter, columns }: PlannedSearch): Promise<void> =>
  openSearch(connectionId, { ...WHOLE_SUBTREE, base: requireBase(connectionId), filter, attributes: columns }, title);
