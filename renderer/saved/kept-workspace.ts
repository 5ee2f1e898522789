import { type StoredTab, type StoredWorkspace, storedPlace } from '../../shared/api/saved.ts';
import { api } from '../app/client.ts';
import { type Tab, updateWorkspace, useWorkspaces, workspaceOf } from '../app/workspace-store.ts';
import { useShownEntries } from '../entry/entry-store.ts';
import { fromStored, toStored, useSearches } from '../search/search-store.ts';
import { attempt } from '../ui/toasts.tsx';
import { loadSaved } from './saved-store.ts';

/** For each connection whose tabs are being kept, the way to stop. */
const stoppers = new Map<string, () => void>();

function storedTab({ id, place: shown, isKept }: Tab): StoredTab | [] {
  const place = storedPlace.safeParse(shown).data;
  if (!place) return [];
  if (place.kind !== 'search') return { id, place, isKept, entryKind: useShownEntries.getState()[id]?.kind };
  const search = useSearches.getState()[place.viewId];
  return search ? { id, place, isKept, search: { ...toStored(search), name: search.ready ?? search.name } } : [];
}

function storedWorkspace(connectionId: string): StoredWorkspace {
  const { tabs, activeId, sidePane, base, schemaDn, recentDns } = workspaceOf(connectionId);
  return { tabs: tabs.flatMap(storedTab), activeId, sidePane, base, schemaDn, recentDns };
}

function restoredTab({ id, place, isKept, entryKind, search }: StoredTab): Tab | [] {
  if (place.kind === 'search') {
    if (!search) return [];
    useSearches.setState({ [place.viewId]: fromStored(search) });
  }
  if (entryKind) useShownEntries.setState({ [id]: { kind: entryKind } });
  return { id, place, isKept, isWaiting: true };
}

function keep(connectionId: string): () => void {
  let sent = JSON.stringify(storedWorkspace(connectionId));
  // At once, so that a reload loses nothing. The main process delays the write.
  const send = (): void => {
    const workspace = storedWorkspace(connectionId);
    const text = JSON.stringify(workspace);
    if (text !== sent) void attempt(() => api.keepWorkspace({ connectionId, workspace }));
    sent = text;
  };
  const stops = [useWorkspaces, useSearches, useShownEntries].map((store) => store.subscribe(send));
  return () => {
    for (const stop of stops) stop();
  };
}

/** Brings back a server's tabs, unless this window has them already, and keeps them from then on. */
export async function restoreWorkspace(connectionId: string): Promise<void> {
  if (stoppers.has(connectionId)) return;
  await attempt(async () => {
    const stored = await api.readWorkspace({ connectionId });
    if (!stored || stoppers.has(connectionId)) return;
    const tabs = stored.tabs.flatMap(restoredTab);
    const active = tabs.find(({ id }) => id === stored.activeId) ?? tabs.at(-1);
    updateWorkspace(connectionId, { ...stored, tabs, activeId: active?.id });
  });
  if (!stoppers.has(connectionId)) stoppers.set(connectionId, keep(connectionId));
  void loadSaved(connectionId);
}

export function stopKeepingWorkspace(connectionId: string): void {
  stoppers.get(connectionId)?.();
  stoppers.delete(connectionId);
}
