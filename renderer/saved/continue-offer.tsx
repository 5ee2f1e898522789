import { History } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Profile } from '../../shared/api/profiles.ts';
import { api } from '../app/client.ts';
import { switchTo } from '../connections/connection-actions.tsx';
import { loadProfiles, useConnections } from '../connections/connection-store.ts';
import { Button } from '../ui/button.tsx';
import { isDialogOpen } from '../ui/dialog.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';

async function recall(): Promise<string[]> {
  const profiles = await api.recallOpenServers({});
  if (profiles.length > 0) await loadProfiles();
  return profiles.map(({ id }) => id);
}

export const useLastServers = (): Loaded<string[]> => useLoaded(recall);

/** A server that cannot be reached does not hold up the others. */
async function reconnect(profiles: Profile[]): Promise<void> {
  for (const profile of profiles) await attempt(() => switchTo(profile));
}

/** lkup never connects unasked. This has the focus, so that asking takes one key. */
export function ContinueOffer({ lastServers }: { lastServers: Loaded<string[]> }): ReactElement {
  const { value: ids = [], problem } = lastServers;
  const { saved, connectingId } = useConnections();
  const profiles = ids.flatMap((id) => saved?.profiles.find(({ profile }) => profile.id === id)?.profile ?? []);
  if (profiles.length === 0) return <ProblemNotice problem={problem} />;
  return (
    <section className="servers server line" aria-label="Last time">
      <History />
      <div className="grow">
        <h2>Continue where you left off</h2>
        <p id="last-servers" className="small quiet breakable">
          {profiles.map(({ id, name, isProduction }, index) => (
            <span key={id}>
              {index > 0 && ', '}
              {name}
              {isProduction && <strong className="bad"> (production)</strong>}
            </span>
          ))}
        </p>
      </div>
      <Button
        tone="primary"
        aria-describedby="last-servers"
        autoFocus={!isDialogOpen() && document.activeElement === document.body}
        onPress={() => connectingId === undefined && void reconnect(profiles)}
      >
        Continue
      </Button>
    </section>
  );
}
