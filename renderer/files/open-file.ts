import type { FileHandle } from '../../shared/api/files.ts';
import { api } from '../app/client.ts';
import { updateWorkspace } from '../app/workspace-store.ts';
import { connect, switchTo } from '../connections/connection-actions.tsx';
import { findConnection } from '../connections/connection-store.ts';
import { announce } from '../ui/toasts.tsx';
import { chooseFileOnDisk, chooseFileToRead } from './choose-file.tsx';

export async function openAsDirectory(file: FileHandle): Promise<boolean> {
  return switchTo(await api.profileForFile({ fileId: file.id }));
}

export async function askToOpenFile(): Promise<boolean> {
  const file = await chooseFileOnDisk();
  return !!file && openAsDirectory(file);
}

export const openSample = async (): Promise<boolean> => switchTo(await api.profileForSample({}));

/** A subschema file is a directory of one entry, which brings its own schema. */
export async function exploreSchemaFile(): Promise<void> {
  const file = await chooseFileToRead();
  if (!file) return;
  const profile = await api.profileForFile({ fileId: file.id });
  await api.setSchemaFile({ connectionId: profile.id, fileId: file.id });
  if (await connect(profile)) updateWorkspace(profile.id, { sidePane: 'schema' });
}

export async function loadSchemaFile(connectionId: string): Promise<void> {
  const file = await chooseFileToRead();
  const profile = findConnection(connectionId)?.profile;
  if (!file || !profile) return;
  await api.setSchemaFile({ connectionId, fileId: file.id }).finally(() => api.releaseFile({ fileId: file.id }));
  if (await connect(profile)) announce(`${profile.name} now follows the schema in ${file.name}`);
}
