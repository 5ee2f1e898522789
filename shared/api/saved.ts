import { z } from 'zod';
import { ENTRY_KINDS } from '../ldap/entry-kind.ts';
import { parseFilter } from '../ldap/filter-parser.ts';
import type { Problem } from '../problem.ts';
import { SCHEMA_KINDS } from '../schema/definition.ts';
import { call, dn, id } from './call.ts';
import type { Profile } from './profiles.ts';
import { resultOrder, searchRequest } from './search.ts';

const title = z.string().trim().min(1, 'Enter a name.');

const entryKind = z.enum(ENTRY_KINDS);

function isFilter(text: string): boolean {
  try {
    return !!parseFilter(text);
  } catch {
    return false;
  }
}

const storedSearch = z.object({
  request: searchRequest.refine(({ filter }) => isFilter(filter), 'The filter is not valid.'),
  /** Each column's attribute in lower case, and its header. */
  labels: z.array(z.tuple([z.string(), z.string()])).optional(),
  order: resultOrder,
  layout: z.enum(['table', 'gallery']).optional(),
  /** The name of the ready search that makes its filter anew for each run. */
  ready: z.string().optional(),
});
export type StoredSearch = z.infer<typeof storedSearch>;

const item = z.object({ id, title, time: z.number() });
const bookmark = item.extend({ kind: z.literal('bookmark'), dn, entryKind });
const savedSearch = item.extend({ kind: z.enum(['search', 'recent']), search: storedSearch });
export const savedItem = z.discriminatedUnion('kind', [bookmark, savedSearch]);
export type Bookmark = z.infer<typeof bookmark>;
export type SavedSearch = z.infer<typeof savedSearch>;
export type SavedItem = z.infer<typeof savedItem>;

export interface SavedList {
  /** By name; recent searches with the latest first. */
  items: SavedItem[];
  problems: Problem[];
}

/** Not LDIF drafts, which may hold passwords, nor comparisons, which read whole directories. */
export const storedPlace = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('entry'), dn }),
  z.object({ kind: z.literal('root-dse') }),
  z.object({ kind: z.literal('entry-types') }),
  z.object({ kind: z.literal('history'), setId: z.string(), title: z.string() }),
  z.object({ kind: z.literal('search'), viewId: id, title: z.string() }),
  z.object({
    kind: z.literal('definition'),
    schemaDn: dn.optional(),
    schemaKind: z.enum(SCHEMA_KINDS),
    reference: z.string(),
    title: z.string(),
    raw: z.string().optional(),
  }),
  z.object({ kind: z.literal('hierarchy'), schemaDn: dn.optional(), className: z.string().optional() }),
]);

const storedTab = z.object({
  id,
  place: storedPlace,
  isKept: z.boolean(),
  entryKind: entryKind.optional(),
  search: storedSearch.extend({ name: z.string().optional() }).optional(),
});
export type StoredTab = z.infer<typeof storedTab>;

export const storedWorkspace = z.object({
  tabs: z.array(storedTab),
  activeId: id.optional(),
  sidePane: z.enum(['directory', 'results', 'saved', 'schema']),
  base: dn.optional(),
  schemaDn: dn.optional(),
  recentDns: z.array(dn),
});
export type StoredWorkspace = z.infer<typeof storedWorkspace>;

const pane = z.object({ width: z.number().positive().optional(), isCollapsed: z.boolean() });

export const paneLayout = z.object({ hand: z.enum(['left', 'right']), side: pane, changes: pane });
export type PaneLayout = z.infer<typeof paneLayout>;

export const DEFAULT_LAYOUT: PaneLayout = {
  hand: 'left',
  side: { isCollapsed: false },
  changes: { isCollapsed: false },
};

export const savedCalls = {
  listSaved: call({ connectionId: id }).returns<SavedList>(),
  /** Adds them, or replaces those with the same ids. Refuses a search for a password. */
  putSaved: call({ connectionId: id, items: z.array(savedItem) }).returns<void>(),
  renameSaved: call({ connectionId: id, itemId: id, title }).returns<void>(),
  removeSaved: call({ connectionId: id, itemIds: z.array(id) }).returns<void>(),
  /** Passes over a search for a password. */
  rememberSearch: call({ connectionId: id, title, search: storedSearch }).returns<void>(),
  /** Those of the DNs for which the server says that there is no such entry. */
  findGone: call({ connectionId: id, dns: z.array(dn) }).returns<string[]>(),

  readWorkspace: call({ connectionId: id }).returns<StoredWorkspace | null>(),
  /** The `keep` calls answer at once, and write a moment later. This one leaves out searches for a password. */
  keepWorkspace: call({ connectionId: id, workspace: storedWorkspace }).returns<void>(),
  readLayout: call({}).returns<PaneLayout>(),
  keepLayout: call({ layout: paneLayout }).returns<void>(),
  /** The one on show comes last. */
  keepOpenServers: call({ connectionIds: z.array(id) }).returns<void>(),
  /** The saved servers and the files that were open last. Files are listed among the servers again. Connects to none. */
  recallOpenServers: call({}).returns<Profile[]>(),
};

export interface SavedEvents {
  savedChanged: { connectionId: string };
  /** A write that nobody was waiting for. Each cause is told once. */
  keepingFailed: Problem;
}
