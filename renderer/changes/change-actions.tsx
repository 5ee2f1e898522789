import { Copy, Download } from 'lucide-react';
import { create } from 'zustand';
import { api } from '../app/client.ts';
import { copyText } from '../app/clipboard.ts';
import { saveFile } from '../app/files.ts';
import { Button } from '../ui/button.tsx';
import { confirm, Dialog, showDialog } from '../ui/dialog.tsx';
import { announce } from '../ui/toasts.tsx';

export type ChangesTab = 'changes' | 'history' | 'log' | 'watch';
export const useChangesTab = create<ChangesTab>(() => 'changes');

/** A page of text is enough to look at. Copy and Save have all of it. */
const MAX_SHOWN = 200_000;

export async function discardChanges(connectionId: string): Promise<void> {
  const body = 'Nothing changes on the server, and Ctrl+Z brings them back.';
  if (await confirm({ title: 'Discard the staged changes?', body, yes: 'Discard', isDanger: true }))
    await api.discardChanges({ connectionId });
}

export async function travelInStaging(connectionId: string, direction: 'back' | 'forward'): Promise<void> {
  const hasMoved = await api.travelInStaging({ connectionId, direction });
  announce(
    hasMoved
      ? direction === 'back'
        ? 'Took back the last staging step'
        : 'Staged it again'
      : `Nothing to ${direction === 'back' ? 'take back' : 'stage again'}`,
  );
}

export function showLdif(title: string, fileName: string, ldif: string): Promise<void> {
  return showDialog(() => (
    <Dialog
      title={title}
      isWide
      extras={(action) => (
        <>
          <Button icon={Copy} onPress={() => void action.run(() => copyText(ldif, 'the LDIF'))}>
            Copy
          </Button>
          <Button icon={Download} onPress={() => void action.run(() => saveFile(fileName, ldif))}>
            Save…
          </Button>
        </>
      )}
    >
      <pre className="source">{ldif.slice(0, MAX_SHOWN)}</pre>
      {ldif.length > MAX_SHOWN && <p className="quiet">Only the start is shown. Copy and Save have all of it.</p>}
    </Dialog>
  ));
}

export const previewChanges = async (connectionId: string): Promise<void> =>
  showLdif('Staged changes as LDIF', 'changes.ldif', await api.previewLdif({ connectionId }));
