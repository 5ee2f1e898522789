import { placeUrl } from '../../shared/ldap/place-url.ts';
import { copyText } from '../app/clipboard.ts';
import { findConnection } from '../connections/connection-store.ts';
import { useSearches } from '../search/search-store.ts';

async function copyUrl(connectionId: string, place: Parameters<typeof placeUrl>[1], what: string): Promise<void> {
  const { profile, link } = findConnection(connectionId) ?? {};
  if (profile) await copyText(placeUrl({ url: (link ?? profile).url, startTls: profile.startTls }, place), what);
}

export const copyEntryUrl = (connectionId: string, dn: string): Promise<void> =>
  copyUrl(connectionId, { dn }, 'the URL');

export async function copySearchUrl(connectionId: string, viewId: string): Promise<void> {
  const request = useSearches.getState()[viewId]?.request;
  if (!request) return;
  const { base: dn, attributes, scope, filter, sizeLimit, timeLimit, aliases, sort, controls } = request;
  const hasOptions = sizeLimit || timeLimit || aliases !== 'never' || sort?.trim() || controls?.trim();
  const what = hasOptions ? 'the URL. It cannot hold limits, alias handling, sorting or controls' : 'the URL';
  await copyUrl(connectionId, { dn, attributes, scope, filter }, what);
}
