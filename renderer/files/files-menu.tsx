import { Files } from 'lucide-react';
import type { ReactElement } from 'react';
import { menuEntries } from '../app/commands.tsx';
import { useConnections } from '../connections/connection-store.ts';
import { Button } from '../ui/button.tsx';
import { MenuButton, type MenuGroups } from '../ui/menu.tsx';
import { fileCommands } from './file-commands.ts';

function groups(): MenuGroups {
  const { importFile, exportEntries, ldifEditor, snapshot, compare, open, sample, exploreSchema, loadSchema } =
    fileCommands;
  return [
    [importFile, exportEntries, ldifEditor],
    [snapshot, compare],
    [open, sample, exploreSchema, loadSchema],
  ].map((group) => menuEntries(group, { connectionId: useConnections.getState().activeId }));
}

export function FilesMenu(): ReactElement {
  return (
    <MenuButton label="Files" groups={groups}>
      <Button icon={Files} aria-label="Files">
        <span className="when-wide">Files</span>
      </Button>
    </MenuButton>
  );
}
