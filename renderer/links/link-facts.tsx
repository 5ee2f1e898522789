import type { ReactElement } from 'react';
import { asksForStartTls, parseLdapUrl, scopeOfUrl } from '../../shared/ldap/url.ts';
import { Fact } from '../connections/certificate-chain.tsx';
import { isSearchUrl } from '../search/open-url.tsx';
import { SCOPE_LABELS } from '../search/search-options.tsx';

/** What following a link would do. */
export function LinkFacts({ link }: { link: string }): ReactElement {
  const url = parseLdapUrl(link);
  const ignored = url.extensions.filter((extension) => !asksForStartTls({ ...url, extensions: [extension] }));
  return (
    <>
      {isSearchUrl(link) ? (
        <>
          <Fact name="Searches">{url.filter ?? '(objectClass=*)'}</Fact>
          <Fact name="In">{`${url.dn || 'The default base'} (${SCOPE_LABELS[scopeOfUrl(link)].toLowerCase()})`}</Fact>
        </>
      ) : (
        <Fact name="Opens">{url.dn || 'The directory'}</Fact>
      )}
      {ignored.length > 0 && <Fact name="Ignores">{ignored.map(({ name }) => name).join(', ')}</Fact>}
    </>
  );
}
