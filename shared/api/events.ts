import type { ConnectionInfo } from './connections.ts';
import type { SearchStatus } from './search.ts';

/** What the main process tells the window unasked. */
export interface Events {
  connectionChanged: ConnectionInfo;
  /** The view's rows are to be fetched again. */
  viewChanged: { viewId: string; status?: SearchStatus };
  stagingChanged: { connectionId: string };
  /** Writes were sent. Open entries follow `renames`, in order. */
  directoryChanged: { connectionId: string; renames: { from: string; to: string }[] };
}

export type Emit = <Name extends keyof Events>(name: Name, event: Events[Name]) => void;
