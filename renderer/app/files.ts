import type { SaveResult } from '../../shared/api/files.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { inputError } from '../../shared/problem.ts';
import { formatSize } from '../../shared/wording.ts';
import { announce } from '../ui/toasts.tsx';
import { api } from './client.ts';

/** Far above what directories accept as one value. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** The system's file dialog, in both hosts. The page gets the bytes and never the path. */
export async function askForFile(accept = ''): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, hidden: true });
  document.body.append(input);
  await new Promise((resolve) => {
    input.onchange = resolve;
    input.oncancel = resolve;
    input.click();
  });
  input.remove();
  return input.files?.[0];
}

/** A file that is to become one value. */
export async function pickFile(accept = ''): Promise<{ name: string; content: Uint8Array } | undefined> {
  const file = await askForFile(accept);
  if (file && file.size > MAX_FILE_BYTES) {
    throw inputError(`${file.name} is larger than ${formatSize(MAX_FILE_BYTES)}.`, 'Choose a smaller file.');
  }
  return file && { name: file.name, content: new Uint8Array(await file.arrayBuffer()) };
}

export async function saveFile(name: string, content: Uint8Array | string): Promise<void> {
  showSaved(await api.saveFile({ name, content: typeof content === 'string' ? toBytes(content) : content }));
}

export function showSaved(result: SaveResult): void {
  if (result.kind === 'saved') announce(`Saved ${result.name}`);
  deliver(result);
}

/** In browser mode a saved file still has to be downloaded. */
export function deliver(result: SaveResult): void {
  if (result.kind === 'download')
    Object.assign(document.createElement('a'), { href: result.url, download: '' }).click();
}
