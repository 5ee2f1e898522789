import './files.css';
import { CornerLeftUp, FileText, Folder, type LucideIcon } from 'lucide-react';
import { type ReactElement, useCallback, useState } from 'react';
import type { FileHandle } from '../../shared/api/files.ts';
import { api } from '../app/client.ts';
import { askForFile } from '../app/files.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { TextField } from '../ui/fields.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { useLoaded } from '../ui/use-loaded.ts';

const CHUNK_BYTES = 4 * 1024 * 1024;

/** Hands the main process a copy of a file that the page has. */
export async function upload(file: File): Promise<FileHandle> {
  const handle = { id: crypto.randomUUID(), name: file.name };
  for (let start = 0; start === 0 || start < file.size; start += CHUNK_BYTES) {
    const chunk = new Uint8Array(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
    await api.upload({ fileId: handle.id, name: file.name, chunk });
  }
  return handle;
}

export async function chooseFileToRead(): Promise<FileHandle | undefined> {
  const file = await askForFile();
  return file && upload(file);
}

interface ListProps {
  folderId: string | undefined;
  onEnter(folderId: string): void;
  /** Without this, only folders are listed. */
  onChoose?(file: FileHandle): void;
}

function FolderList({ folderId, onEnter, onChoose }: ListProps): ReactElement {
  const { value: listing, problem } = useLoaded(useCallback(() => api.listFolder({ folderId }), [folderId]));
  const row = (Icon: LucideIcon, handle: FileHandle, name = handle.name): ReactElement => (
    <li key={handle.id}>
      <button
        type="button"
        className="menu-item"
        onClick={() => (Icon === FileText ? onChoose?.(handle) : onEnter(handle.id))}
      >
        <Icon />
        <span className="clip">{name}</span>
      </button>
    </li>
  );
  return (
    <>
      <p className="mono quiet breakable">{listing?.path}</p>
      <ProblemNotice problem={problem} />
      <ul key={listing?.path} className="boxed folder" aria-label={onChoose ? 'Files' : 'Folders'}>
        {listing?.parent && row(CornerLeftUp, listing.parent, 'Parent folder')}
        {listing?.folders.map((folder) => row(Folder, folder))}
        {onChoose && listing?.files.map((file) => row(FileText, file))}
      </ul>
    </>
  );
}

function FileBrowser({ onChoose }: { onChoose(file: FileHandle): void }): ReactElement {
  const [folderId, setFolderId] = useState<string>();
  return (
    <Dialog title="Open a file as a directory">
      <FolderList folderId={folderId} onEnter={setFolderId} onChoose={onChoose} />
    </Dialog>
  );
}

function FolderBrowser({ onChoose }: { onChoose(folder: FileHandle): void }): ReactElement {
  const [folderId, setFolderId] = useState<string>();
  const [name, setName] = useState('');
  const run = async (): Promise<void> => onChoose(await api.folderWithin({ folderId, name: name.trim() }));
  return (
    <Dialog title="Choose a folder" submit={{ label: name.trim() ? 'Make and choose' : 'Choose this folder', run }}>
      <FolderList folderId={folderId} onEnter={setFolderId} />
      <TextField label="New folder within it" placeholder="Optional" value={name} onChange={setName} />
    </Dialog>
  );
}

/** The file itself, so that changes can be written back. A browser's own dialog would give only a copy. */
export async function chooseFileOnDisk(): Promise<FileHandle | undefined> {
  const chosen = await api.chooseFile({});
  return chosen === 'browse'
    ? showDialog<FileHandle>((close) => <FileBrowser onChoose={close} />)
    : (chosen ?? undefined);
}

export async function chooseFolder(): Promise<FileHandle | undefined> {
  const chosen = await api.chooseFolder({});
  return chosen === 'browse'
    ? showDialog<FileHandle>((close) => <FolderBrowser onChoose={close} />)
    : (chosen ?? undefined);
}
