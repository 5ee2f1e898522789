import { parseLdapUrl, scopeOfUrl } from '../../shared/ldap/url.ts';
import { openPlace, updateWorkspace } from '../app/workspace-store.ts';
import { connectForUrl } from '../links/other-server.tsx';
import { goToDn } from '../tree/tree-store.ts';
import { baseOf, openSearch } from './search-store.ts';

/** Else it names one entry, or only a server. */
export const isSearchUrl = (text: string): boolean =>
  text.includes('?') && (scopeOfUrl(text) !== 'base' || !!parseLdapUrl(text).filter);

/** Shows what the URL names, on a server that is open. */
export async function openUrl(connectionId: string, text: string): Promise<void> {
  const { dn, filter, attributes } = parseLdapUrl(text);
  const scope = scopeOfUrl(text);
  if (!isSearchUrl(text)) {
    if (!dn) return text.includes('?') ? openPlace(connectionId, { kind: 'root-dse' }) : undefined;
    // Where the server names no base, the URL's is the only one known.
    if (baseOf(connectionId) === undefined) updateWorkspace(connectionId, { base: dn });
    return goToDn(connectionId, dn);
  }
  const base = dn || (scope === 'base' ? '' : (baseOf(connectionId) ?? ''));
  const request = { base, scope, attributes, filter: filter ?? '(objectClass=*)', sizeLimit: 0, timeLimit: 0 };
  return openSearch(connectionId, { ...request, aliases: 'never' });
}

export async function followUrl(currentId: string, text: string): Promise<void> {
  const connectionId = await connectForUrl(currentId, text, 'pasted');
  if (connectionId !== undefined) await openUrl(connectionId, text);
}
