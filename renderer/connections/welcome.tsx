import type { ReactElement } from 'react';
import { ImportOffer } from '../profile-import/import-offer.tsx';
import { ContinueOffer } from '../saved/continue-offer.tsx';
import { ServerList } from './server-list.tsx';

export function Welcome(): ReactElement {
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
        <ContinueOffer />
        <ServerList />
        <ImportOffer />
      </div>
    </main>
  );
}
