import './frame.css';
import { Command } from 'lucide-react';
import { type ReactElement, type ReactNode, useLayoutEffect, useMemo } from 'react';
import { Group, type Layout, type LayoutChangedMeta, Panel, Separator } from 'react-resizable-panels';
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
import { leavePane } from './pane-focus.ts';
import {
  changeLayout,
  MIN_PANE_WIDTH,
  MIN_TABS_SHARE,
  PANES,
  type PaneName,
  panesWidth,
  useIsShown,
  useLayout,
  useNarrowLayout,
  widthOf,
} from './panes.ts';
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

function OuterPane({ id, name, children }: { id: string; name: PaneName; children: ReactNode }): ReactElement {
  // biome-ignore lint/correctness/useExhaustiveDependencies: read only when the pane gets its place, as a new default would undo a drag
  const defaultSize = useMemo(() => (useLayout.getState()[name].isCollapsed ? 0 : widthOf(name)), [id, name]);
  const isShown = useIsShown(name);
  useLayoutEffect(() => {
    if (!isShown) leavePane(document.getElementById(id));
  }, [id, isShown]);
  return (
    <Panel
      id={id}
      data-shown={isShown}
      inert={!isShown}
      panelRef={PANES[name]}
      defaultSize={defaultSize}
      collapsible
      minSize={MIN_PANE_WIDTH}
      maxSize="45%"
      groupResizeBehavior="preserve-pixel-size"
    >
      {children}
    </Panel>
  );
}

function Panes(): ReactElement {
  const hand = useLayout((layout) => layout.hand);
  const isNarrow = useNarrowLayout((layout) => layout.isNarrow);
  // The group learns of a new order only from new ids.
  const idOf = (name: PaneName): string => `${name}-pane-${hand}`;
  const keepSizes = (shares: Layout, { isUserInteraction, requestedLayout = shares }: LayoutChangedMeta): void => {
    for (const name of ['side', 'changes'] as const) {
      const share = requestedLayout[idOf(name)];
      if (share === undefined || isNarrow) continue;
      // A width that a small window forces is not the user's choice.
      const width =
        isUserInteraction && share > 0 ? Math.round((share / 100) * panesWidth()) : useLayout.getState()[name].width;
      changeLayout({ [name]: { width, isCollapsed: share === 0 } });
    }
  };
  const parts = [
    <OuterPane key="side" id={idOf('side')} name="side">
      <nav className="pane side-pane" aria-label="Browse">
        <ForEachServer>
          <SidePane />
        </ForEachServer>
      </nav>
    </OuterPane>,
    <Separator key="side-divider" className="divider" disabled={isNarrow} aria-label="Resize the side pane" />,
    <Panel key="tabs" minSize={`${MIN_TABS_SHARE * 100}%`}>
      <main className="pane">
        <ForEachServer>
          <TabArea />
        </ForEachServer>
      </main>
    </Panel>,
    <Separator key="changes-divider" className="divider" disabled={isNarrow} aria-label="Resize the changes pane" />,
    <OuterPane key="changes" id={idOf('changes')} name="changes">
      <aside className="pane" aria-label="Changes" tabIndex={-1} data-keeps-focus>
        <ForEachServer>
          <ChangesPane />
        </ForEachServer>
      </aside>
    </OuterPane>,
  ];
  return (
    <Group className="panes" data-narrow={isNarrow || undefined} disabled={isNarrow} onLayoutChanged={keepSizes}>
      {hand === 'left' ? parts : parts.toReversed()}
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
          <Button icon={Command} onPress={() => void attempt(showPalette)}>
            <span className="unseen">Commands</span>
            <span className="when-very-wide" aria-hidden>
              Commands
            </span>{' '}
            <Shortcut keys="Mod+K" />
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
