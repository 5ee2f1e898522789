import { createRef } from 'react';
import { create } from 'zustand';
import type { StoredSearch } from '../../shared/api/saved.ts';
import { type ResultOrder, type SearchRequest, type SearchStatus, searchRequest } from '../../shared/api/search.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { followRenames } from '../../shared/ldap/change.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { type Filter, formatFilter } from '../../shared/ldap/filter.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { parseControls, parseSortKeys } from '../../shared/ldap/search-controls.ts';
import type { Condition } from '../../shared/ldap/search-input.ts';
import { inputError } from '../../shared/problem.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { withIdentifierBytes, withoutUnknownHolders } from '../../shared/values/identifier-search.ts';
import { api, onEvent } from '../app/client.ts';
import { forgetPlace, onTabClosed, openPlace, updateWorkspace, workspaceOf } from '../app/workspace-store.ts';
import { findConnection } from '../connections/connection-store.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { attempt } from '../ui/toasts.tsx';

/** What the search bar holds. */
export interface SearchForm extends Pick<SearchRequest, 'scope' | 'aliases'> {
  text: string;
  /** Until one is chosen, the profile's first. */
  attribute?: string;
  condition: Condition;
  attributes: string;
  sizeLimit: string;
  timeLimit: string;
  sort: string;
  controls: string;
}

export const DEFAULT_OPTIONS = {
  scope: 'sub',
  aliases: 'never',
  attributes: '',
  sizeLimit: '',
  timeLimit: '',
  sort: '',
  controls: '',
} as const;

export const useSearchForm = create<SearchForm>(() => ({ text: '', condition: 'contains', ...DEFAULT_OPTIONS }));

export const searchInput = createRef<HTMLInputElement>();

export function focusSearch(): void {
  searchInput.current?.focus();
  searchInput.current?.select();
}

export interface Search {
  request: SearchRequest;
  /** Shown in the place of the filter. */
  name?: string;
  /** The headers of columns, by their attributes in lower case. */
  labels?: Map<string, string>;
  order: ResultOrder;
  layout?: 'table' | 'gallery';
  ready?: StoredSearch['ready'];
  /** For a filter that was made from what other entries held. */
  basis?: 'current' | 'changed';
  status?: SearchStatus;
}

/** Puts a search back into the search bar. */
export function editSearch(connectionId: string, { request }: Search): void {
  const { filter, base, scope, aliases, sizeLimit, timeLimit, sort = '', controls = '' } = request;
  useSearchForm.setState({
    text: filter,
    attributes: request.attributes.join(', '),
    scope,
    aliases,
    sort,
    controls,
    sizeLimit: `${sizeLimit || ''}`,
    timeLimit: `${timeLimit || ''}`,
  });
  updateWorkspace(connectionId, { base });
  focusSearch();
}

export const toStored = ({ request, labels, order, layout, ready }: Search): StoredSearch => ({
  request,
  labels: labels && [...labels],
  order,
  layout,
  ready,
});

export const fromStored = ({ labels, ...rest }: StoredSearch): Search => ({
  ...rest,
  labels: labels && new Map(labels),
});

export const useSearches = create<Record<string, Search | undefined>>(() => ({}));

export function updateSearch(viewId: string, change: Partial<Search>): void {
  const search = useSearches.getState()[viewId];
  if (search) useSearches.setState({ [viewId]: { ...search, ...change } });
}

onTabClosed(({ place }, connectionId) => {
  if (place.kind !== 'search') return;
  useSearches.setState(({ [place.viewId]: _, ...rest }) => rest, true);
  forgetPlace(connectionId, place);
});

onEvent('viewChanged', ({ viewId, status }) => status && updateSearch(viewId, { status }));

onEvent('directoryChanged', ({ connectionId, renames }) => {
  const { tabs, base: chosen } = workspaceOf(connectionId);
  for (const { place } of tabs) {
    if (place.kind !== 'search') continue;
    const { request, basis } = useSearches.getState()[place.viewId] ?? {};
    const base = request && followRenames(request.base, renames);
    if (request && base && base !== request.base) updateSearch(place.viewId, { request: { ...request, base } });
    if (basis === 'current') updateSearch(place.viewId, { basis: 'changed' });
  }
  const root = baseOf(connectionId);
  if (chosen === undefined && root && followRenames(root, renames) !== root)
    updateWorkspace(connectionId, { base: followRenames(root, renames) });
});

/** A ready search starts over, and so gets a new filter. */
export async function searchAgain(viewId: string, { ready, request }: Search): Promise<void> {
  if (ready) updateSearch(viewId, { request: { ...request } });
  else await api.refreshView({ viewId });
}

export async function sortSearch(viewId: string, order: ResultOrder): Promise<void> {
  updateSearch(viewId, { order });
  await api.sortResults({ viewId, order });
}

export const baseOf = (connectionId: string): string | undefined =>
  workspaceOf(connectionId).base ?? findConnection(connectionId)?.roots[0];

export function checkRequest(request: SearchRequest): void {
  parseDn(request.base);
  parseFilter(request.filter);
  parseSortKeys(request.sort ?? '');
  parseControls(request.controls ?? '');
  const [issue] = searchRequest.safeParse(request).error?.issues ?? [];
  if (issue) throw inputError(issue.message, 'Correct it in the search options.');
}

function filterAttributes(filter: Filter): string[] {
  if ('filters' in filter) return filter.filters.flatMap(filterAttributes);
  return filter.kind === 'not' ? [] : filter.attribute ? [filter.attribute] : [];
}

/** The attributes that were searched for, and a few that tell people apart. */
function defaultColumns(schema: Schema, filter: Filter): string[] {
  const searched = filterAttributes(filter).filter((name) => !isClassAttribute(name));
  const usual = ['mail', 'title', 'telephoneNumber'].filter((name) => schema.attributeType(name));
  return [
    ...new Map(['cn', ...searched.slice(0, 3), ...usual].map((name) => [schema.attributeKey(name), name])).values(),
  ];
}

/** Opens a tab for the search. The tab runs it. One without a name joins the recent searches. */
export function showSearch(connectionId: string, search: Search, title: string): void {
  const viewId = crypto.randomUUID();
  useSearches.setState({ [viewId]: search });
  openPlace(connectionId, { kind: 'search', viewId, title }, true);
  // The list that a search was picked from stays, and so does the focus in it.
  if (!document.activeElement?.closest('.saved-pane')) updateWorkspace(connectionId, { sidePane: 'results' });
  if (!search.name) void attempt(() => api.rememberSearch({ connectionId, title, search: toStored(search) }));
}

/** Checks the request, fits it to the server's schema, and shows it. */
export async function openSearch(
  connectionId: string,
  wanted: SearchRequest,
  name?: string,
  labels?: Search['labels'],
): Promise<void> {
  checkRequest(wanted);
  const schema = await loadSchemaOrEmpty(connectionId);
  const filter = withoutUnknownHolders(schema, parseFilter(wanted.filter));
  const attributes = wanted.attributes.length > 0 ? wanted.attributes : defaultColumns(schema, filter);
  const request = { ...wanted, filter: formatFilter(withIdentifierBytes(schema, filter)), attributes };
  const order = { descending: false, asReceived: !!wanted.sort?.trim() };
  showSearch(connectionId, { request, name, labels, order }, name ?? formatFilter(filter));
}
