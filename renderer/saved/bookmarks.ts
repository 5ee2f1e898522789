import type { Bookmark } from '../../shared/api/saved.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { entryKind } from '../../shared/ldap/entry-kind.ts';
import { inputError } from '../../shared/problem.ts';
import { api } from '../app/client.ts';
import { announce } from '../ui/toasts.tsx';
import { loadSaved, removeSaved, savedOfKind } from './saved-store.ts';

export const bookmarksOf = (connectionId: string, dn: string): Bookmark[] =>
  savedOfKind(connectionId, 'bookmark').filter((each) => sameDn(each.dn, dn));

export async function toggleBookmark(connectionId: string, shownDn: string): Promise<void> {
  // The name on show may be a staged one.
  const [{ onServer }] = await Promise.all([
    api.readEntry({ connectionId, dn: shownDn, fresh: false }),
    loadSaved(connectionId),
  ]);
  if (!onServer) throw inputError('This entry is not on the server yet.', 'Apply it, then bookmark it.');
  const { dn } = onServer;
  const existing = bookmarksOf(connectionId, dn);
  if (existing.length > 0) {
    await removeSaved(connectionId, existing);
    return announce('Removed the bookmark');
  }
  const names = [...textsOf(onServer, 'displayName'), ...textsOf(onServer, 'cn'), rdnLabel(firstRdn(dn))];
  const title = names.find((name) => name.trim()) ?? '(root)';
  const kind = entryKind(textsOf(onServer, 'objectClass'));
  await api.putSaved({
    connectionId,
    items: [{ id: crypto.randomUUID(), kind: 'bookmark', title, time: Date.now(), dn, entryKind: kind }],
  });
  announce(`Bookmarked ${title}`);
}
