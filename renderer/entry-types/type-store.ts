import { create } from 'zustand';
import type { DirectoryTypes } from '../../shared/api/entry-types.ts';
import { type Problem, toProblem } from '../../shared/problem.ts';
import { api, onEvent } from '../app/client.ts';
import { openPlace } from '../app/workspace-store.ts';
import { findConnection, useConnections } from '../connections/connection-store.ts';

interface LoadedTypes {
  generation: string;
  value?: DirectoryTypes;
  problem?: Problem;
}

/** By connection. Menus read it, so it is filled as soon as a server is open. */
export const useEntryTypes = create<Record<string, LoadedTypes | undefined>>(() => ({}));

export const typesOf = (connectionId = ''): DirectoryTypes['types'] =>
  useEntryTypes.getState()[connectionId]?.value?.types ?? [];

/** The name of the type that each connection's view shows. */
export const useShownType = create<Record<string, string | undefined>>(() => ({}));

export function showType(connectionId: string, name?: string): void {
  useShownType.setState({ [connectionId]: name });
  openPlace(connectionId, { kind: 'entry-types' }, true);
}

export async function loadTypes(connectionId: string): Promise<void> {
  const outcome = await api.entryTypes({ connectionId }).then(
    (value) => ({ value }),
    (error) => ({ problem: toProblem(error) }),
  );
  const generation = findConnection(connectionId)?.generation;
  if (generation) useEntryTypes.setState({ [connectionId]: { generation, ...outcome } });
}

useConnections.subscribe(({ open }) => {
  for (const { id, generation } of open) {
    if (useEntryTypes.getState()[id]?.generation === generation) continue;
    useEntryTypes.setState({ [id]: { generation } });
    void loadTypes(id);
  }
});

onEvent('entryTypesChanged', () => {
  for (const { id } of useConnections.getState().open) void loadTypes(id);
});
