import { FolderOpen } from 'lucide-react';
import type { FileHandle } from '../../shared/api/files.ts';
import { api } from '../app/client.ts';
import { currentContext } from '../app/commands.tsx';
import { askToImport } from '../app/dialogs.ts';
import { findConnection } from '../connections/connection-store.ts';
import { dropPhoto, isMeantAsPhoto, pastePhoto, showPhotoTarget } from '../photos/photo-drop.ts';
import { baseOf } from '../search/search-store.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, isDialogOpen, showDialog } from '../ui/dialog.tsx';
import { attempt } from '../ui/toasts.tsx';
import { upload } from './choose-file.tsx';
import { openAsDirectory } from './open-file.ts';

function askWhatToDo(file: FileHandle, serverName: string): Promise<'import' | 'open' | undefined> {
  return showDialog<'import' | 'open'>((close) => (
    <Dialog
      title={file.name}
      submit={{ label: 'Import…', run: () => close('import') }}
      extras={() => (
        <Button icon={FolderOpen} onPress={() => close('open')}>
          Open read-only
        </Button>
      )}
    >
      <p>Import it into {serverName}, with a preview first, or open it as a directory of its own?</p>
    </Dialog>
  ));
}

async function takeDropped(dropped: File): Promise<void> {
  const file = await upload(dropped);
  const profile = findConnection(currentContext().connectionId ?? '')?.profile;
  const choice = profile && !profile.isReadOnly ? await askWhatToDo(file, profile.name) : 'open';
  if (!choice) await api.releaseFile({ fileId: file.id });
  if (choice === 'open') await openAsDirectory(file);
  if (choice === 'import' && profile) await askToImport(profile.id, file, baseOf(profile.id) ?? '');
}

export function installFileDrop(): void {
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Else the window would leave lkup to show the file.
    event.preventDefault();
    event.stopPropagation();
    showPhotoTarget(event);
    if (event.type !== 'drop' || isDialogOpen()) return;
    const files = [...event.dataTransfer.files];
    const target = event.target as Element;
    void attempt(async () => {
      for (const file of files) await (isMeantAsPhoto(file, target) ? dropPhoto(file, target) : takeDropped(file));
    });
  };
  window.addEventListener('dragover', onDrag, true);
  window.addEventListener('drop', onDrag, true);
  window.addEventListener('dragleave', showPhotoTarget, true);
  window.addEventListener('paste', pastePhoto, true);
}
