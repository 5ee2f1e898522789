import type { Handover } from '../../shared/api/desktop.ts';
import { LkupError } from '../../shared/problem.ts';
import { api, onEvent } from '../app/client.ts';
import { switchTo } from '../connections/connection-actions.tsx';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { openUrl } from '../search/open-url.tsx';
import { dialogsClosed } from '../ui/dialog.tsx';
import { announce, attempt } from '../ui/toasts.tsx';
import { connectForUrl } from './other-server.tsx';

async function open(handover: Handover): Promise<void> {
  if (handover.kind === 'problem') throw new LkupError(handover.problem);
  // The server on show must not change under an open dialog.
  await dialogsClosed();
  if (handover.kind === 'file') return void (await switchTo(handover.profile));
  const connectionId = await connectForUrl(useConnections.getState().activeId ?? '', handover.url, 'link');
  if (connectionId === undefined) return;
  await openUrl(connectionId, handover.url);
  announce(`Opened a link on ${findConnection(connectionId)?.profile.name}`);
}

async function openWaiting(): Promise<void> {
  const handover = await api.takeHandover({});
  if (!handover) return;
  await attempt(() => open(handover));
  await openWaiting();
}

/** Opens the links and files that other programs hand to the shell, one at a time. */
export function receiveHandovers(): void {
  let queue = attempt(openWaiting);
  onEvent('handoverWaits', () => {
    queue = queue.then(() => attempt(openWaiting));
  });
}
