import type { ReactElement } from 'react';
import { useConnection } from '../connections/connection-store.ts';
import { SchemaPane } from '../schema/schema-pane.tsx';
import { ResultsPane } from '../search/results-pane.tsx';
import { DirectoryPane, DirectoryTools } from '../tree/directory-pane.tsx';
import { PaneTabs } from '../ui/pane-tabs.tsx';
import { updateWorkspace, useWorkspace } from './workspace-store.ts';

export function SidePane(): ReactElement {
  const { id } = useConnection();
  const selected = useWorkspace(id, ({ sidePane }) => sidePane);
  return (
    <PaneTabs
      label="Side pane"
      selected={selected}
      onSelect={(sidePane) => updateWorkspace(id, { sidePane })}
      tools={selected === 'directory' && <DirectoryTools />}
      tabs={[
        { id: 'directory', title: 'Directory', content: <DirectoryPane />, isKept: true },
        { id: 'results', title: 'Results', content: <ResultsPane />, isKept: true },
        { id: 'schema', title: 'Schema', content: <SchemaPane />, isKept: true },
      ]}
    />
  );
}
