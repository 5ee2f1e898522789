import type { ReactElement } from 'react';
import { ImportOffer } from '../profile-import/import-offer.tsx';
import { ContinueOffer, useLastServers } from '../saved/continue-offer.tsx';
import { ServerList } from './server-list.tsx';

export function Welcome(): ReactElement {
  const lastServers = useLastServers();
  return (
    <main className="scroll welcome">
      <div className="stack">
        <div className="line welcome-heading">
          <img src="icon.svg" alt="" width={44} height={44} />
          <div>
            <h1>lkup</h1>
            <p className="quiet">Browse, search and edit LDAP directories. Nothing is written until you apply it.</p>
          </div>
        </div>
        {/* All at once: an offer that came later would move another server under the pointer. */}
        {(lastServers.value || lastServers.problem) && (
          <>
            <ContinueOffer lastServers={lastServers} />
            <ServerList />
            <ImportOffer />
          </>
        )}
      </div>
    </main>
  );
}
