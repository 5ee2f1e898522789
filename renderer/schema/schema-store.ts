import { useCallback } from 'react';
import { create } from 'zustand';
import { Schema } from '../../shared/schema/schema.ts';
import { api } from '../app/client.ts';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';

const schemas = new Map<string, Promise<Schema>>();
const useReloads = create(() => 0);

/** Without a DN, the server's main schema. */
export function loadSchema(connectionId: string, schemaDn?: string): Promise<Schema> {
  const connection = findConnection(connectionId);
  const dn = schemaDn ?? connection?.schemaDns[0];
  const key = `${connection?.generation} ${dn?.toLowerCase()}`;
  let schema = schemas.get(key);
  if (!schema) {
    schema = api.readSchema({ connectionId, dn }).then((subentry) => new Schema(subentry));
    schemas.set(key, schema);
    schema.catch(() => schemas.delete(key));
  }
  return schema;
}

/** For views that work without a schema where the server withholds it. */
export const loadSchemaOrEmpty = (connectionId: string, schemaDn?: string): Promise<Schema> =>
  loadSchema(connectionId, schemaDn).catch(() => Schema.EMPTY);

export function reloadSchemas(): void {
  schemas.clear();
  useReloads.setState((count) => count + 1, true);
}

useConnections.subscribe(({ open }) => {
  for (const key of schemas.keys()) if (!open.some(({ generation }) => key.startsWith(generation))) schemas.delete(key);
});

export function useSchema(connectionId: string, schemaDn?: string): Loaded<Schema> {
  const reloads = useReloads();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a reload empties the cache that loadSchema reads
  return useLoaded(useCallback(() => loadSchema(connectionId, schemaDn), [connectionId, schemaDn, reloads]));
}

export const useSchemaOrEmpty = (connectionId: string): Schema => useSchema(connectionId).value ?? Schema.EMPTY;
