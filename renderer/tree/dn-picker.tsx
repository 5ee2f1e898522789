import type { ReactElement } from 'react';
import { useDirectoryTree } from './tree-store.ts';
import { TreeView } from './tree-view.tsx';

interface Props {
  connectionId: string;
  label: string;
  value: string;
  onChange(dn: string): void;
}

export function DnPicker({ connectionId, label, value, onChange }: Props): ReactElement {
  return (
    <div className="boxed">
      <TreeView
        viewId={useDirectoryTree(connectionId, false)}
        label={label}
        current={value}
        onOpen={(row) => row.kind === 'entry' && onChange(row.dn)}
      />
    </div>
  );
}
