import './connections.css';
import { Check, ChevronsUpDown, FileText, Server } from 'lucide-react';
import type { ReactElement } from 'react';
import { isFileProfile } from '../../shared/api/profiles.ts';
import { currentContext, menuEntries } from '../app/commands.tsx';
import { profileImportCommands } from '../profile-import/profile-import-commands.ts';
import { Button } from '../ui/button.tsx';
import { MenuButton, type MenuGroups } from '../ui/menu.tsx';
import { Spinner } from '../ui/notice.tsx';
import { switchTo } from './connection-actions.tsx';
import { connectionCommands } from './connection-commands.ts';
import { useConnections } from './connection-store.ts';
import { ENCRYPTIONS, encryptionOf } from './encryption.ts';

export function ServerMenu(): ReactElement {
  const { saved, open, activeId, connectingId } = useConnections();
  const active = open.find(({ id }) => id === activeId);
  const groups = (): MenuGroups => [
    (saved?.profiles ?? []).map(({ profile }) => ({
      id: profile.id,
      label: profile.name,
      icon: profile.id === activeId ? Check : isFileProfile(profile) ? FileText : Server,
      detail: open.some(({ id }) => id === profile.id) && <span className="small good">connected</span>,
      run: () => switchTo(profile),
    })),
    menuEntries(Object.values({ ...connectionCommands, ...profileImportCommands }), currentContext()),
  ];
  return (
    <MenuButton label="Servers" groups={groups} placement="bottom start">
      <Button className="server-button">
        {connectingId ? <Spinner /> : <span className="dot" data-state={active && (active.lost ? 'lost' : 'up')} />}
        <span className="unseen">Server:</span>
        <span className="grow clip">{active?.profile.name ?? 'Not connected'}</span>
        {active?.profile.isProduction && <span className="chip removed">production</span>}
        {active?.profile.isReadOnly && <span className="chip">read-only</span>}
        {active && !active.profile.isProduction && (
          <span className="small quiet when-wide">
            {isFileProfile(active.profile) ? 'File' : ENCRYPTIONS[encryptionOf(active.profile)]}
          </span>
        )}
        <ChevronsUpDown />
      </Button>
    </MenuButton>
  );
}
