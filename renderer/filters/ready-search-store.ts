import { useCallback } from 'react';
import { isFileProfile } from '../../shared/api/profiles.ts';
import type { ResultRow, SearchRequest, SearchStatus } from '../../shared/api/search.ts';
import type { ReadySearch, SearchTarget } from '../../shared/filters/search-target.ts';
import { isWithin, sameDn } from '../../shared/ldap/dn-comparison.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { namingContexts, serverFamily } from '../../shared/ldap/root-dse.ts';
import { inputError, toProblem } from '../../shared/problem.ts';
import { api, onEvent } from '../app/client.ts';
import { useWorkspace, workspaceOf } from '../app/workspace-store.ts';
import { findConnection } from '../connections/connection-store.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { baseOf, type Search, showSearch, updateSearch, useSearches } from '../search/search-store.ts';
import { requireBase } from '../search/submit-search.ts';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';

const WHOLE_SUBTREE = { scope: 'sub', sizeLimit: 0, timeLimit: 0, aliases: 'never' } as const;
/** For a question that the server has no index for. */
const ASKING_SECONDS = 10;

const listeners = new Map<string, (status: SearchStatus) => void>();
onEvent('viewChanged', ({ viewId, status }) => status && listeners.get(viewId)?.(status));

/** A search that no tab shows. */
async function findEntries(connectionId: string, request: SearchRequest): ReturnType<SearchTarget['find']> {
  const viewId = crypto.randomUUID();
  try {
    const { rows, isAll } = await new Promise<{ rows: ResultRow[]; isAll: boolean }>((resolve, reject) => {
      listeners.set(viewId, ({ count, outcome }) => {
        if (!outcome) return;
        // A search that is cut short says so before its rows are there, and again after.
        api
          .resultRows({ viewId, start: 0, count })
          .then(
            (window) => window.total === count && resolve({ rows: window.rows, isAll: !outcome.incomplete }),
            reject,
          );
      });
      api.startSearch({ viewId, connectionId, request, order: { descending: false } }).catch(reject);
    });
    // An open tab keeps the copy on which its edits rest.
    const isOpen = (dn: string): boolean =>
      workspaceOf(connectionId).tabs.some(({ place }) => place.kind === 'entry' && sameDn(place.dn, dn));
    const states = await Promise.all(rows.map(({ dn }) => api.readEntry({ connectionId, dn, fresh: !isOpen(dn) })));
    return { entries: states.flatMap(({ onServer }) => onServer ?? []), isAll };
  } finally {
    listeners.delete(viewId);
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
      base,
      scope,
      sizeLimit,
      timeLimit: ASKING_SECONDS,
      filter: formatFilter(filter),
      attributes: ['cn'],
    });
  const profile = findConnection(connectionId)?.profile;
  const isFile = !!profile && isFileProfile(profile);
  return readySearches({ family: serverFamily(rootDse), isFile, schema, root, find });
}

export function useReadySearches(connectionId: string): Loaded<ReadySearch[]> {
  const base = useWorkspace(connectionId, (workspace) => workspace.base) ?? baseOf(connectionId) ?? '';
  return useLoaded(useCallback(() => loadReadySearches(connectionId, base), [connectionId, base]));
}

export interface PlannedSearch {
  name: string;
  title: string;
  filter: string;
  columns: string[];
  basis: Search['basis'];
}

export async function planSearch({ name, columns, restsOnEntries, plan }: ReadySearch): Promise<PlannedSearch> {
  const { filter, caveat, title = name } = await plan(new Date());
  const basis = restsOnEntries ? 'current' : undefined;
  return { name, title: caveat ? `${title} (${caveat})` : title, filter: formatFilter(filter), columns, basis };
}

/** Those that have not run yet. */
const justPlanned = new WeakSet<SearchRequest>();

export function openPlanned(connectionId: string, { name, title, filter, columns, basis }: PlannedSearch): void {
  const request = { ...WHOLE_SUBTREE, base: requireBase(connectionId), filter, attributes: columns };
  justPlanned.add(request);
  showSearch(connectionId, { request, name: title, ready: name, basis, order: { descending: false } }, name);
}

async function planned(connectionId: string, ready: string, earlier: SearchRequest): Promise<Partial<Search>> {
  const search = (await loadReadySearches(connectionId, earlier.base)).find(({ name }) => name === ready);
  if (!search) throw inputError(`The ready search "${ready}" no longer fits this server.`);
  const { title, filter, basis } = await planSearch(search);
  const request = { ...earlier, filter };
  justPlanned.add(request);
  return { name: title, request, basis };
}

/** A ready search's filter is good for one run. True if the tab must wait for its next request. */
export function planAnewFirst(connectionId: string, viewId: string): boolean {
  const { ready, request } = useSearches.getState()[viewId] ?? {};
  if (!ready || !request || justPlanned.delete(request)) return false;
  void planned(connectionId, ready, request)
    .catch((error) => ({ status: { count: 0, columns: [], outcome: { incomplete: toProblem(error), referrals: [] } } }))
    .then((change) => useSearches.getState()[viewId]?.request === request && updateSearch(viewId, change));
  return true;
}
