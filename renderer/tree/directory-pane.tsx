import { Crosshair, Plus, RefreshCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { currentContext } from '../app/commands.tsx';
import { changeCommands } from '../changes/change-commands.ts';
import { useConnection } from '../connections/connection-store.ts';
import { IconButton } from '../ui/button.tsx';
import { Notice } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { EntryTree } from './entry-tree.tsx';
import { askForDn } from './go-to-dn.tsx';
import { directoryTrees, refreshTree, useDirectoryTree } from './tree-store.ts';

export function DirectoryTools(): ReactElement {
  const { id, profile } = useConnection();
  return (
    <>
      {!profile.isReadOnly && (
        <IconButton
          icon={Plus}
          label="New entry"
          onPress={() => void attempt(() => changeCommands.newEntry.bind(currentContext())?.())}
        />
      )}
      <IconButton icon={Crosshair} label="Go to DN" onPress={() => void askForDn(id)} />
      <IconButton icon={RefreshCw} label="Refresh the tree" onPress={() => void attempt(() => refreshTree(id))} />
    </>
  );
}

export function DirectoryPane(): ReactElement {
  const { id, roots } = useConnection();
  const viewId = useDirectoryTree(id, true);
  return (
    <>
      <EntryTree ref={(handle) => void directoryTrees.set(id, { viewId, handle })} viewId={viewId} label="Directory" />
      {roots.length === 0 && (
        <div className="notices">
          <Notice tone="warning">
            The server names no base. Use Go to DN, or set a base DN in the server's settings.
          </Notice>
        </div>
      )}
    </>
  );
}
