import { Search } from 'lucide-react';
import { Autocomplete, Input, TextField } from 'react-aria-components';
import { DialogFrame, showDialog } from '../ui/dialog.tsx';
import { containsText } from '../ui/fields.tsx';
import { MenuList } from '../ui/menu.tsx';
import { allCommands, currentContext, menuEntries } from './commands.tsx';

export async function showPalette(): Promise<void> {
  const entries = menuEntries(allCommands(), currentContext()).filter(({ label }) => label !== 'Commands');
  const chosen = await showDialog<() => unknown>((close) => (
    <DialogFrame label="Commands" isDismissable>
      <Autocomplete filter={containsText}>
        <TextField className="toolbar" aria-label="Find a command" autoFocus>
          <Search />
          <Input className="bare-input" placeholder="Find a command" />
        </TextField>
        <div className="scroll palette">
          <MenuList label="Commands" groups={[entries.map((entry) => ({ ...entry, run: () => close(entry.run) }))]} />
        </div>
      </Autocomplete>
    </DialogFrame>
  ));
  if (!chosen) return;
  // The closing dialog first gives the focus back.
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  await chosen();
}
