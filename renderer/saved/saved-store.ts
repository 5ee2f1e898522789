import { create } from 'zustand';
import type { SavedItem, SavedList } from '../../shared/api/saved.ts';
import { LkupError, toProblem } from '../../shared/problem.ts';
import { api, onEvent } from '../app/client.ts';
import { attempt } from '../ui/toasts.tsx';

interface Saved extends SavedList {
  /** The latest removal or update, and the items as they were before it. */
  undo?: { text: string; items: SavedItem[] };
}

/** By connection. Undefined until read. */
export const useSaved = create<Record<string, Saved | undefined>>(() => ({}));

function update(connectionId: string, change: Partial<Saved>): void {
  useSaved.setState((all) => ({ [connectionId]: { items: [], problems: [], ...all[connectionId], ...change } }));
}

export function savedOfKind<Kind extends SavedItem['kind']>(
  connectionId: string,
  kind: Kind,
): (SavedItem & { kind: Kind })[] {
  const items = useSaved.getState()[connectionId]?.items ?? [];
  return items.filter((item): item is SavedItem & { kind: Kind } => item.kind === kind);
}

export async function loadSaved(connectionId: string): Promise<void> {
  update(connectionId, await api.listSaved({ connectionId }).catch((error) => ({ problems: [toProblem(error)] })));
}

/** The list must be as the text says before the text shows. */
async function offerUndo(connectionId: string, text: string, items: SavedItem[]): Promise<void> {
  await loadSaved(connectionId);
  update(connectionId, { undo: { text, items } });
}

export async function removeSaved(
  connectionId: string,
  items: SavedItem[],
  text = `Removed ${items[0]?.title}`,
): Promise<void> {
  if (items.length === 0) return;
  await api.removeSaved({ connectionId, itemIds: items.map(({ id }) => id) });
  await offerUndo(connectionId, text, items);
}

export const clearSearchHistory = (connectionId: string): Promise<void> =>
  removeSaved(connectionId, savedOfKind(connectionId, 'recent'), 'Cleared the recent searches');

export async function replaceSaved(connectionId: string, before: SavedItem, after: SavedItem): Promise<void> {
  await api.putSaved({ connectionId, items: [after] });
  await offerUndo(connectionId, `Updated ${before.title}`, [before]);
}

export async function undoSaved(connectionId: string): Promise<void> {
  await api.putSaved({ connectionId, items: useSaved.getState()[connectionId]?.undo?.items ?? [] });
  update(connectionId, { undo: undefined });
}

onEvent('savedChanged', ({ connectionId }) => void loadSaved(connectionId));
onEvent('keepingFailed', (problem) => void attempt(() => Promise.reject(new LkupError(problem))));
