import { api } from '../app/client.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';

export function askToDelete(connectionId: string, dn: string): Promise<void> {
  return showDialog(() => (
    <Dialog
      title="Delete this entry?"
      submit={{ label: 'Stage deletion', isDanger: true, run: () => api.stageDelete({ connectionId, dn }) }}
    >
      <p className="source mono">{dn}</p>
      <p className="quiet">It stays on the server until you apply the change.</p>
    </Dialog>
  ));
}
