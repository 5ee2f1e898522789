import { create } from 'zustand';
import type { CompareRequest } from '../../shared/api/compare.ts';
import type { StoredWorkspace } from '../../shared/api/saved.ts';
import { followRenames } from '../../shared/ldap/change.ts';
import type { SchemaKind } from '../../shared/schema/definition.ts';
import { onEvent } from './client.ts';

/** What a tab shows. */
export type Place =
  | { kind: 'entry'; dn: string }
  | { kind: 'root-dse' }
  | { kind: 'entry-types' }
  | { kind: 'ldif'; draftId: string; title: string }
  | { kind: 'compare'; viewId: string; request: CompareRequest; names: Record<'left' | 'right', string> }
  | { kind: 'history'; setId: string; title: string }
  | { kind: 'search'; viewId: string; title: string }
  | { kind: 'definition'; schemaDn?: string; schemaKind: SchemaKind; reference: string; title: string; raw?: string }
  | { kind: 'hierarchy'; schemaDn?: string; className?: string };

export interface Tab {
  id: string;
  place: Place;
  /** A tab that is not kept is reused for the next place of its kind, so that browsing does not pile up tabs. */
  isKept: boolean;
  /** Brought back from last time. It asks nothing of the server until it is shown. */
  isWaiting?: boolean;
}

export type SidePane = StoredWorkspace['sidePane'];

/** Each server has its own tabs, so that what is on show always belongs to the server named on top. */
export interface Workspace {
  tabs: Tab[];
  activeId?: string;
  back: Place[];
  forward: Place[];
  sidePane: SidePane;
  /** The search whose tree the Results pane shows. */
  resultsId?: string;
  /** Where searches start. Until one is chosen, the first root. */
  base?: string;
  /** The subschema that the explorer shows. */
  schemaDn?: string;
  /** The entries shown last, the latest first. */
  recentDns: string[];
}

const EMPTY: Workspace = { tabs: [], back: [], forward: [], sidePane: 'directory', recentDns: [] };
const HISTORY_LENGTH = 100;
const RECENT_ENTRIES = 20;

export const useWorkspaces = create<Record<string, Workspace | undefined>>(() => ({}));

export const workspaceOf = (connectionId: string): Workspace => useWorkspaces.getState()[connectionId] ?? EMPTY;

export function useWorkspace<Part>(connectionId: string, select: (workspace: Workspace) => Part): Part {
  return useWorkspaces((all) => select(all[connectionId] ?? EMPTY));
}

export function updateWorkspace(connectionId: string, change: Partial<Workspace>): void {
  useWorkspaces.setState({ [connectionId]: { ...workspaceOf(connectionId), ...change } });
}

const closeListeners: ((tab: Tab, connectionId: string) => void)[] = [];

/** For a store that holds something for a tab. Also called for each tab of a connection that is closed. */
export const onTabClosed = (listener: (typeof closeListeners)[number]): void => void closeListeners.push(listener);

export function forgetWorkspace(connectionId: string): void {
  for (const { id } of workspaceOf(connectionId).tabs) closeTab(connectionId, id);
  useWorkspaces.setState({ [connectionId]: undefined });
}

/** Takes a place whose content is gone out of Back and Forward. */
export function forgetPlace(connectionId: string, gone: Place): void {
  const { back, forward } = workspaceOf(connectionId);
  const isOther = (place: Place): boolean => placeKey(place) !== placeKey(gone);
  updateWorkspace(connectionId, { back: back.filter(isOther), forward: forward.filter(isOther) });
}

export const activePlace = ({ tabs, activeId }: Workspace): Place | undefined =>
  tabs.find(({ id }) => id === activeId)?.place;

export const placeKey = (place: Place): string => JSON.stringify(place);

function show(connectionId: string, place: Place, keep: boolean): void {
  const { tabs, resultsId, recentDns } = workspaceOf(connectionId);
  const existing =
    tabs.find((tab) => placeKey(tab.place) === placeKey(place)) ??
    (keep ? undefined : tabs.find((tab) => !tab.isKept && tab.place.kind === place.kind));
  const tab: Tab = { id: existing?.id ?? crypto.randomUUID(), place, isKept: keep || !!existing?.isKept };
  updateWorkspace(connectionId, {
    tabs: existing ? tabs.map((each) => (each === existing ? tab : each)) : [...tabs, tab],
    activeId: tab.id,
    resultsId: place.kind === 'search' ? place.viewId : resultsId,
    recentDns: place.kind === 'entry' ? [...new Set([place.dn, ...recentDns])].slice(0, RECENT_ENTRIES) : recentDns,
  });
}

export function wakeTab(connectionId: string, tab: Tab): void {
  const { tabs, resultsId } = workspaceOf(connectionId);
  updateWorkspace(connectionId, {
    tabs: tabs.map((each) => (each.id === tab.id ? { ...each, isWaiting: false } : each)),
    resultsId: tab.place.kind === 'search' ? tab.place.viewId : resultsId,
  });
}

export function openPlace(connectionId: string, place: Place, keep = false): void {
  const workspace = workspaceOf(connectionId);
  const from = activePlace(workspace);
  if (from && placeKey(from) !== placeKey(place)) {
    updateWorkspace(connectionId, { back: [...workspace.back, from].slice(-HISTORY_LENGTH), forward: [] });
  }
  show(connectionId, place, keep);
}

export const openEntry = (connectionId: string, dn: string, keep = false): void =>
  openPlace(connectionId, { kind: 'entry', dn }, keep);

export function travel(connectionId: string, direction: 'back' | 'forward'): void {
  const workspace = workspaceOf(connectionId);
  const opposite = direction === 'back' ? 'forward' : 'back';
  const [from, to] = [activePlace(workspace), workspace[direction].at(-1)];
  if (!to) return;
  updateWorkspace(connectionId, {
    [direction]: workspace[direction].slice(0, -1),
    [opposite]: from ? [...workspace[opposite], from] : workspace[opposite],
  });
  show(connectionId, to, false);
}

export function closeTab(connectionId: string, tabId: string): void {
  const { tabs, activeId, resultsId } = workspaceOf(connectionId);
  const index = tabs.findIndex(({ id }) => id === tabId);
  const tab = tabs[index];
  if (!tab) return;
  const left = tabs.filter(({ id }) => id !== tabId);
  const searches = left.flatMap(({ place, isWaiting }) => (place.kind === 'search' && !isWaiting ? place.viewId : []));
  updateWorkspace(connectionId, {
    tabs: left,
    activeId: activeId === tabId ? (left[index] ?? left.at(-1))?.id : activeId,
    resultsId: resultsId && searches.includes(resultsId) ? resultsId : searches.at(-1),
  });
  for (const listener of closeListeners) listener(tab, connectionId);
}

onEvent('directoryChanged', ({ connectionId, renames }) => {
  if (renames.length === 0) return;
  const followDn = (dn: string): string => followRenames(dn, renames);
  const follow = (place: Place): Place => (place.kind === 'entry' ? { ...place, dn: followDn(place.dn) } : place);
  const { tabs, back, forward, base, recentDns } = workspaceOf(connectionId);
  updateWorkspace(connectionId, {
    tabs: tabs.map((tab) => ({ ...tab, place: follow(tab.place) })),
    back: back.map(follow),
    forward: forward.map(follow),
    base: base && followDn(base),
    recentDns: [...new Set(recentDns.map(followDn))],
  });
});
