import { inputError } from '../../shared/problem.ts';
import { currentContext } from '../app/commands.tsx';
import { activePlace, workspaceOf } from '../app/workspace-store.ts';
import { isDialogOpen } from '../ui/dialog.tsx';
import { attempt } from '../ui/toasts.tsx';
import { askForPhoto } from './photo-dialogs.ts';

const isImage = ({ type }: File | DataTransferItem): boolean => type.startsWith('image/');

/** The entry under the pointer, which is a tile's or the open one, and what lights up for it. */
function entryAt(target: Element): { dn: string; element: Element | null } | undefined {
  const tile = target.closest<HTMLElement>('[data-photo-dn]');
  if (tile) return { dn: tile.dataset.photoDn as string, element: tile };
  const place = activePlace(workspaceOf(currentContext().connectionId ?? ''));
  if (place?.kind !== 'entry' || !target.closest('main')) return undefined;
  return { dn: place.dn, element: target.closest('[role=tabpanel]') };
}

function offerPhoto(dn: string | undefined, file: File, advice: string): Promise<void> {
  const { connectionId } = currentContext();
  if (connectionId === undefined || dn === undefined) throw inputError('An image needs an entry to go to.', advice);
  return askForPhoto(connectionId, dn, file);
}

/** Any file that is dropped on the portrait itself is meant as a photo. */
export const isMeantAsPhoto = (file: File, target: Element): boolean => isImage(file) || !!target.closest('.portrait');

export const dropPhoto = (file: File, target: Element): Promise<void> =>
  offerPhoto(entryAt(target)?.dn, file, 'Drop it onto an open entry, or onto a tile of the gallery.');

let lit: Element | null | undefined;

export function showPhotoTarget({ type, target, dataTransfer }: DragEvent): void {
  const isOver = type === 'dragover' && !isDialogOpen() && [...(dataTransfer?.items ?? [])].some(isImage);
  const next = isOver ? entryAt(target as Element)?.element : undefined;
  if (next === lit) return;
  lit?.removeAttribute('data-takes-photo');
  next?.setAttribute('data-takes-photo', '');
  lit = next;
}

export function pastePhoto(event: ClipboardEvent): void {
  const { files = [], types = [] } = event.clipboardData ?? {};
  const file = [...files].find(isImage);
  // Office programs copy a picture of the text along with it.
  const isText =
    [...types].includes('text/plain') && (event.target as Element).closest('input, textarea, .text-editor');
  if (!file || isText || isDialogOpen()) return;
  event.preventDefault();
  void attempt(() => offerPhoto(currentContext().dn, file, 'Open or select one entry, then paste.'));
}
