import { Copy, Download } from 'lucide-react';
import { create } from 'zustand';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { copyText } from '../app/clipboard.ts';
import { saveFile } from '../app/files.ts';
import { PANES } from '../app/panes.ts';
import { Button } from '../ui/button.tsx';
import { confirm, Dialog, showDialog } from '../ui/dialog.tsx';
import { announce } from '../ui/toasts.tsx';

export const useApplying = create<Record<string, boolean | undefined>>(() => ({}));

export async function applyChanges(connectionId: string): Promise<void> {
  useApplying.setState({ [connectionId]: true });
  try {
    const { applied, failure } = await api.applyChanges({ connectionId });
    if (failure) PANES.changes.current?.expand();
    if (applied > 0) announce(`Applied ${counted(applied, 'change')}${failure ? '; the rest are still staged' : ''}`);
  } finally {
    useApplying.setState({ [connectionId]: false });
  }
}

export async function discardChanges(connectionId: string): Promise<void> {
  const question = {
    title: 'Discard the staged changes?',
    body: 'Nothing changes on the server.',
    yes: 'Discard',
    isDanger: true,
  };
  if (await confirm(question)) await api.discardChanges({ connectionId });
}

export async function previewChanges(connectionId: string): Promise<void> {
  const ldif = await api.previewLdif({ connectionId });
  await showDialog(() => (
    <Dialog
      title="Staged changes as LDIF"
      isWide
      extras={(action) => (
        <>
          <Button icon={Copy} onPress={() => void action.run(() => copyText(ldif, 'the LDIF'))}>
            Copy
          </Button>
          <Button icon={Download} onPress={() => void action.run(() => saveFile('changes.ldif', ldif))}>
            Save…
          </Button>
        </>
      )}
    >
      <pre className="source">{ldif}</pre>
    </Dialog>
  ));
}
