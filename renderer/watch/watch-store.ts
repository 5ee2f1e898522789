import { useCallback } from 'react';
import { create } from 'zustand';
import type { WatchStatus } from '../../shared/api/watch.ts';
import { api, onEvent, useApiEvent } from '../app/client.ts';
import { showPane } from '../app/panes.ts';
import { useChangesTab } from '../changes/change-actions.tsx';
import { useConnection } from '../connections/connection-store.ts';
import { isDialogOpen } from '../ui/dialog.tsx';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';

export function useWatchStatus(): Loaded<WatchStatus> {
  const { id: connectionId } = useConnection();
  const loaded = useLoaded(useCallback(() => api.watchStatus({ connectionId }), [connectionId]));
  useApiEvent(
    'watchesChanged',
    (event) => event.connectionId === connectionId && loaded.reload(async () => event.status),
  );
  return loaded;
}

export function showWatches(): void {
  useChangesTab.setState('watch', true);
  showPane('changes');
}

export function startWatch(connectionId: string, base: string): Promise<void> {
  showWatches();
  return api.startWatch({ connectionId, base });
}

/** An edit rests on the values from which it was begun, and its field must stay where it is. */
const isEditing = (): boolean => isDialogOpen() || !!document.querySelector('.value-editor');

/** By connection: whether its views are out of date for that reason. */
export const useHeldViews = create<Record<string, boolean>>(() => ({}));

onEvent('viewsOutdated', ({ connectionId }) => {
  const isHeld = isEditing();
  useHeldViews.setState({ [connectionId]: isHeld });
  // It fails only for a connection that has just been closed.
  if (!isHeld) api.catchUpViews({ connectionId }).catch(() => undefined);
});
