import { type ReactElement, useState } from 'react';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { TextField } from '../ui/fields.tsx';
import { goToDn } from './tree-store.ts';

function GoToDialog({ connectionId }: { connectionId: string }): ReactElement {
  const [dn, setDn] = useState('');
  return (
    <Dialog title="Go to DN" submit={{ label: 'Go', isDisabled: !dn.trim(), run: () => goToDn(connectionId, dn) }}>
      <TextField label="DN" autoFocus placeholder="uid=jdoe,ou=People,dc=example,dc=com" value={dn} onChange={setDn} />
    </Dialog>
  );
}

export const askForDn = (connectionId: string): Promise<void> =>
  showDialog(() => <GoToDialog connectionId={connectionId} />);
