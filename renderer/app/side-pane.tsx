import { ArrowLeftRight } from 'lucide-react';
import type { ReactElement } from 'react';
import { useConnection } from '../connections/connection-store.ts';
import { SavedPane } from '../saved/saved-pane.tsx';
import { SchemaPane } from '../schema/schema-pane.tsx';
import { ResultsPane } from '../search/results-pane.tsx';
import { DirectoryPane, DirectoryTools } from '../tree/directory-pane.tsx';
import { IconButton } from '../ui/button.tsx';
import { PaneTabs } from '../ui/pane-tabs.tsx';
import { moveSidePane, useLayout } from './panes.ts';
import { updateWorkspace, useWorkspace } from './workspace-store.ts';

export function SidePane(): ReactElement {
  const { id } = useConnection();
  const selected = useWorkspace(id, ({ sidePane }) => sidePane);
  const isLeft = useLayout(({ hand }) => hand === 'left');
  return (
    <>
      <PaneTabs
        label="Side pane"
        selected={selected}
        onSelect={(sidePane) => updateWorkspace(id, { sidePane })}
        tabs={[
          { id: 'directory', title: 'Directory', content: <DirectoryPane />, isKept: true },
          { id: 'results', title: 'Results', content: <ResultsPane />, isKept: true },
          { id: 'saved', title: 'Saved', content: <SavedPane /> },
          { id: 'schema', title: 'Schema', content: <SchemaPane />, isKept: true },
        ]}
      />
      <div className="side-tools">
        {selected === 'directory' && <DirectoryTools />}
        <span className="grow" />
        <IconButton
          icon={ArrowLeftRight}
          label={`Move the side pane to the ${isLeft ? 'right' : 'left'}`}
          onPress={moveSidePane}
        />
      </div>
    </>
  );
}
