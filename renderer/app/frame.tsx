import './frame.css';
import { Command } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { ChangesPane } from '../changes/changes-pane.tsx';
import { ConnectionContext, useConnections } from '../connections/connection-store.ts';
import { ServerMenu } from '../connections/server-menu.tsx';
import { Welcome } from '../connections/welcome.tsx';
import { TypeMenus } from '../entry-types/type-menus.tsx';
import { FilesMenu } from '../files/files-menu.tsx';
import { SearchBar } from '../search/search-bar.tsx';
import { Button } from '../ui/button.tsx';
import { Dialogs } from '../ui/dialog.tsx';
import { ContextMenu } from '../ui/menu.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { attempt, Toasts } from '../ui/toasts.tsx';
import { useHostProblem } from './client.ts';
import { Shortcut } from './commands.tsx';
import { showPalette } from './palette.tsx';
import { PANES } from './panes.ts';
import { SidePane } from './side-pane.tsx';
import { StatusBar } from './status-bar.tsx';
import { TabArea } from './tab-area.tsx';

/** One copy for each open server. Those not on show stay mounted, and so keep their state. */
function ForEachServer({ children }: { children: ReactNode }): ReactNode {
  const { open, activeId } = useConnections();
  return open.map((connection) => (
    <ConnectionContext key={connection.id} value={connection}>
      <div key={connection.generation} className="pane" hidden={connection.id !== activeId}>
        {children}
      </div>
    </ConnectionContext>
  ));
}

function Panes(): ReactElement {
  const outer = {
    collapsible: true,
    minSize: 210,
    maxSize: '45%',
    groupResizeBehavior: 'preserve-pixel-size',
  } as const;

  return (
    <Group className="panes">
      <Panel {...outer} defaultSize={Math.min(289, window.innerWidth * 0.29)} panelRef={PANES.side}>
        <nav className="pane side-pane" aria-label="Browse">
          <ForEachServer>
            <SidePane />
          </ForEachServer>
        </nav>
      </Panel>
      <Separator className="divider" aria-label="Resize the side pane" />
      <Panel minSize="44%">
        <main className="pane">
          <ForEachServer>
            <TabArea />
          </ForEachServer>
        </main>
      </Panel>
      <Separator className="divider" aria-label="Resize the changes pane" />
      <Panel {...outer} defaultSize={Math.min(349, window.innerWidth * 0.27)} panelRef={PANES.changes}>
        <aside className="pane" aria-label="Changes" tabIndex={-1} data-keeps-focus>
          <ForEachServer>
            <ChangesPane />
          </ForEachServer>
        </aside>
      </Panel>
    </Group>
  );
}

export function Frame(): ReactElement {
  const active = useConnections(({ open, activeId }) => open.find(({ id }) => id === activeId));
  return (
    <ConnectionContext value={active}>
      <div className="pane">
        <header className="top-bar" data-production={active?.profile.isProduction || undefined}>
          <ServerMenu />
          {active ? <SearchBar /> : <span className="grow" />}
          {active && <TypeMenus />}
          <FilesMenu />
          <Button icon={Command} aria-label="Commands" onPress={() => void attempt(showPalette)}>
            <span className="when-very-wide">Commands</span> <Shortcut keys="Mod+K" />
          </Button>
        </header>
        <div className="notices">
          <ProblemNotice problem={useHostProblem()} />
        </div>
        {active ? <Panes /> : <Welcome />}
        {active && <StatusBar />}
      </div>
      <Dialogs />
      <ContextMenu />
      <Toasts />
    </ConnectionContext>
  );
}
