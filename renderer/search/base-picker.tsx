import { ChevronDown, Folder } from 'lucide-react';
import { type FormEvent, type ReactElement, useState } from 'react';
import { Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { firstRdn, parseDn } from '../../shared/ldap/dn.ts';
import { api } from '../app/client.ts';
import { updateWorkspace, useWorkspace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { DnPicker } from '../tree/dn-picker.tsx';
import { Button } from '../ui/button.tsx';
import { TextField } from '../ui/fields.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';

function BaseForm({ initial, close }: { initial: string; close(): void }): ReactElement {
  const { id } = useConnection();
  const [typed, setTyped] = useState(initial);
  const action = useAction();
  const choose = (base: string): void => {
    updateWorkspace(id, { base });
    close();
  };
  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    void action.run(async () => {
      parseDn(typed);
      const { onServer } = await api.readEntry({ connectionId: id, dn: typed, fresh: true });
      choose(onServer?.dn ?? typed);
    });
  };
  return (
    <form className="stack" onSubmit={onSubmit} onInput={action.clear}>
      <TextField
        label="Base DN"
        autoFocus
        hint="Type one and press Enter, or choose below."
        value={typed}
        onChange={setTyped}
      />
      <ProblemNotice problem={action.problem} source={typed} />
      <DnPicker connectionId={id} label="Bases" value={initial} onChange={choose} />
    </form>
  );
}

export function BasePicker(): ReactElement {
  const { id, roots } = useConnection();
  const base = useWorkspace(id, (workspace) => workspace.base) ?? roots[0];
  const name = base === undefined ? 'Choose a base' : (roots.includes(base) ? base : firstRdn(base).text) || '(root)';
  return (
    <DialogTrigger>
      <Button icon={Folder} className="base-button" aria-label={base ? `Base: ${base}` : name}>
        <span className="clip">{name}</span>
        <ChevronDown />
      </Button>
      <Popover className="popover" placement="bottom start" offset={4}>
        <Dialog className="popover-form" aria-label="Search base">
          {({ close }) => <BaseForm initial={base ?? ''} close={close} />}
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}
