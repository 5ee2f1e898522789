import { useCallback } from 'react';
import { create } from 'zustand';
import type { DirectoryTypes } from '../../shared/api/entry-types.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { api, onEvent, useApiEvent } from '../app/client.ts';
import { openPlace } from '../app/workspace-store.ts';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';

/** For menus, by the connection's generation. It costs no search, so the built-in types have the root as their base. */
export const useTypeOutlines = create<Record<string, EntryType[] | undefined>>(() => ({}));

export const typesOf = (connectionId = ''): EntryType[] =>
  useTypeOutlines.getState()[findConnection(connectionId)?.generation ?? ''] ?? [];

function loadOutlines({ id, generation }: { id: string; generation: string }): void {
  api.entryTypes({ connectionId: id, placing: [] }).then(
    ({ types }) => useTypeOutlines.setState({ [generation]: types }),
    // The view of the types shows the cause.
    () => undefined,
  );
}

useConnections.subscribe(({ open }, before) => {
  for (const connection of open)
    if (!before.open.some(({ generation }) => generation === connection.generation)) loadOutlines(connection);
});

onEvent('entryTypesChanged', () => useConnections.getState().open.forEach(loadOutlines));

/** The type with the base at which its entries live now. */
export async function placedType(connectionId: string, type: EntryType): Promise<EntryType> {
  const { types } = await api.entryTypes({ connectionId, placing: [type.name] });
  return types.find(({ name }) => name === type.name) ?? type;
}

export function useEntryTypes(connectionId: string): Loaded<DirectoryTypes> {
  const loaded = useLoaded(useCallback(() => api.entryTypes({ connectionId }), [connectionId]));
  useApiEvent('entryTypesChanged', () => loaded.reload());
  return loaded;
}

/** The name of the type that each connection's view shows. */
export const useShownType = create<Record<string, string | undefined>>(() => ({}));

export function showType(connectionId: string, name?: string): void {
  useShownType.setState({ [connectionId]: name });
  openPlace(connectionId, { kind: 'entry-types' }, true);
}
