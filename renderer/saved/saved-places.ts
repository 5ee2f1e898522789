import { Clock, type LucideIcon, Table2 } from 'lucide-react';
import type { SavedItem } from '../../shared/api/saved.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { openEntry, workspaceOf } from '../app/workspace-store.ts';
import { fromStored, showSearch } from '../search/search-store.ts';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import { savedOfKind } from './saved-store.ts';

export interface SavedPlace {
  section: string;
  label: string;
  detail?: string;
  icon: LucideIcon;
  run(): unknown;
}

export const SECTIONS = { bookmark: 'Bookmarks', search: 'Saved searches', recent: 'Recent searches' };

export function placeOfSaved(connectionId: string, item: SavedItem): SavedPlace {
  const named = { section: SECTIONS[item.kind], label: item.title };
  if (item.kind === 'bookmark')
    return {
      ...named,
      detail: item.dn,
      icon: ENTRY_ICONS[item.entryKind],
      run: () => openEntry(connectionId, item.dn),
    };
  const { filter, base } = item.search.request;
  const name = item.kind === 'search' ? item.title : undefined;
  return {
    ...named,
    detail: name ? (item.search.ready ?? filter) : base,
    icon: name ? Table2 : Clock,
    run: () => showSearch(connectionId, { ...fromStored(item.search), name }, item.title),
  };
}

/** Recent entries, bookmarks and saved searches. */
export function savedPlaces(connectionId: string): SavedPlace[] {
  const recent = workspaceOf(connectionId).recentDns.map((dn) => ({
    section: 'Recent entries',
    label: rdnLabel(firstRdn(dn)) || '(root)',
    detail: dn,
    icon: Clock,
    run: () => openEntry(connectionId, dn),
  }));
  const items = [...savedOfKind(connectionId, 'bookmark'), ...savedOfKind(connectionId, 'search')];
  return [...recent, ...items.map((item) => placeOfSaved(connectionId, item))];
}
