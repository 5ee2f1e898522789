import type { Change } from '../ldap/change.ts';
import type { ConnectionInfo } from './connections.ts';
import type { DesktopEvents } from './desktop.ts';
import type { SavedEvents } from './saved.ts';
import type { SearchStatus } from './search.ts';
import type { WatchEvents } from './watch.ts';

/** What the main process tells the window unasked. */
export interface Events extends DesktopEvents, SavedEvents, WatchEvents {
  connectionChanged: ConnectionInfo;
  /** The view's rows are to be fetched again. A connection's id stands for its log. */
  viewChanged: { viewId: string; status?: SearchStatus };
  entryTypesChanged: Record<string, never>;
  historyChanged: Record<string, never>;
  /** Without `progress`, the work has ended. */
  workChanged: { connectionId: string; progress?: { activity: string; done: number; total?: number } };
  stagingChanged: { connectionId: string };
  /** Writes were sent. Open entries and searches follow the renames among them. */
  directoryChanged: { connectionId: string; renames: Change[] };
}

export type Emit = <Name extends keyof Events>(name: Name, event: Events[Name]) => void;
