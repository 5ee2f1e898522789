import { Plus, Shapes } from 'lucide-react';
import type { ReactElement } from 'react';
import { currentContext, menuEntries } from '../app/commands.tsx';
import { changeCommands } from '../changes/change-commands.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Button } from '../ui/button.tsx';
import { MenuButton, type MenuGroups } from '../ui/menu.tsx';
import { listCommands, newCommands, typeCommands } from './type-commands.ts';
import { useTypeOutlines } from './type-store.ts';

export function TypeMenus(): ReactElement {
  const { id, profile } = useConnection();
  // A menu that is open when the types arrive shows them.
  useTypeOutlines();
  const entriesOf = (...groups: Parameters<typeof menuEntries>[0][]): MenuGroups =>
    groups.map((group) => menuEntries(group, currentContext()));
  return (
    <>
      {!profile.isReadOnly && (
        <MenuButton label="New" groups={() => entriesOf(newCommands(id), [changeCommands.newEntry])}>
          <Button icon={Plus} aria-label="New">
            <span className="when-wide">New</span>
          </Button>
        </MenuButton>
      )}
      <MenuButton label="Types" groups={() => entriesOf(listCommands(id), Object.values(typeCommands))}>
        <Button icon={Shapes} aria-label="Types">
          <span className="when-very-wide">Types</span>
        </Button>
      </MenuButton>
    </>
  );
}
