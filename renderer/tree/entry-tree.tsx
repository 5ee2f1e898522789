import type { ReactElement, Ref } from 'react';
import { selectionMenu } from '../app/commands.tsx';
import { askToTransfer } from '../app/dialogs.ts';
import { activePlace, openEntry, openPlace, useWorkspace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { useShownEntries } from '../entry/entry-store.ts';
import { showContextMenu } from '../ui/menu.tsx';
import { type TreeHandle, TreeView } from './tree-view.tsx';

/** A tree whose rows open entries, have their commands, and can be dragged. */
export function EntryTree(props: { ref?: Ref<TreeHandle>; viewId: string; label: string }): ReactElement {
  const { id, profile } = useConnection();
  const place = useWorkspace(id, activePlace);
  const tabId = useWorkspace(id, ({ activeId }) => activeId ?? '');
  const serverDn = useShownEntries((shown) => shown[tabId]?.serverDn);
  return (
    <TreeView
      {...props}
      current={place?.kind === 'entry' ? (serverDn ?? place.dn) : undefined}
      isRootDseOpen={place?.kind === 'root-dse'}
      onOpen={(row, keep) => (row.kind === 'entry' ? openEntry(id, row.dn, keep) : openPlace(id, { kind: 'root-dse' }))}
      entries={{
        connectionId: id,
        onMenu: (selection, left, top, kind) => showContextMenu(left, top, selectionMenu(id, selection, kind)),
        onDrop: profile.isReadOnly ? undefined : (transfer, parent) => void askToTransfer(transfer, id, parent),
      }}
    />
  );
}
