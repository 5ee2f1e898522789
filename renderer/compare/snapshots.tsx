import type { SnapshotInfo } from '../../shared/api/compare.ts';
import { countedEntries } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { tellReferrals } from '../files/export-dialog.tsx';
import { formatExactTime } from '../ui/clock.ts';
import { confirm, Dialog, showDialog } from '../ui/dialog.tsx';
import { announce } from '../ui/toasts.tsx';

export const snapshotLabel = ({ server, time }: SnapshotInfo): string =>
  `Snapshot of ${server.name}, ${formatExactTime(time)}`;

export async function saveSnapshot(connectionId: string, base: string): Promise<void> {
  let closeProgress = (): void => undefined;
  void showDialog((close) => {
    closeProgress = close;
    return (
      <Dialog title="Saving a snapshot" onAbandon={() => api.stopWork({ connectionId })}>
        <p className="source mono">{base}</p>
        <WorkProgress connectionId={connectionId} />
      </Dialog>
    );
  });
  const { count, referrals } = await api.saveSnapshot({ connectionId, base }).finally(closeProgress);
  announce(`Saved a snapshot of ${countedEntries(count)} in ${base}`);
  await tellReferrals(referrals);
}

export async function removeSnapshot(snapshot: SnapshotInfo): Promise<boolean> {
  const body = `${snapshotLabel(snapshot)}, with ${countedEntries(snapshot.count)}. It cannot be brought back.`;
  const isSure = await confirm({ title: 'Remove this snapshot?', body, yes: 'Remove', isDanger: true });
  if (isSure) await api.removeSnapshot({ snapshotId: snapshot.id });
  return isSure;
}
