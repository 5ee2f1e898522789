import type { ReactElement, Ref } from 'react';
import { entryMenu } from '../app/commands.tsx';
import { activePlace, openEntry, openPlace, useWorkspace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { useShownEntries } from '../entry/entry-store.ts';
import { showContextMenu } from '../ui/menu.tsx';
import { type TreeHandle, TreeView } from './tree-view.tsx';

/** A tree whose rows open entries and have their commands. */
export function EntryTree(props: { ref?: Ref<TreeHandle>; viewId: string; label: string }): ReactElement {
  const { id } = useConnection();
  const place = useWorkspace(id, activePlace);
  const tabId = useWorkspace(id, ({ activeId }) => activeId ?? '');
  const serverDn = useShownEntries((shown) => shown[tabId]?.serverDn);
  const openDn = place?.kind === 'entry' ? (serverDn ?? place.dn) : undefined;
  return (
    <TreeView
      {...props}
      isSelected={(row) => (row.kind === 'entry' ? row.dn === openDn : row.kind === place?.kind)}
      onOpen={(row, keep) => (row.kind === 'entry' ? openEntry(id, row.dn, keep) : openPlace(id, { kind: 'root-dse' }))}
      onMenu={(dn, left, top) => showContextMenu(left, top, entryMenu({ connectionId: id, dn }))}
    />
  );
}
