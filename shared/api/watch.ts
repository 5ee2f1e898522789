import type { Problem } from '../problem.ts';
import { call, dn, id, type RowWindow, rowRange } from './call.ts';

export type Mechanism = 'syncrepl' | 'persistent-search' | 'change-notification';

/** `renamed` includes moved. */
export type ChangeKind = 'added' | 'changed' | 'renamed' | 'deleted';

export interface WatchedChange {
  kind: ChangeKind;
  /** When lkup heard of it. */
  time: number;
  dn: string;
  previousDn?: string;
  /** The entry's `modifiersName`. */
  by?: string;
  /** Those that differ from when the watch last saw the entry. Absent if it has not seen it. */
  attributes?: string[];
}

/** What changed below `dn` from `since` until `time` may be missing. */
interface Gap {
  kind: 'gap';
  time: number;
  since: number;
  dn: string;
}

export type WatchRow = WatchedChange | Gap;

export interface WatchInfo {
  base: string;
  /** One that is `lost` tries again by itself, and one that has `failed` does not. */
  state: 'starting' | 'live' | 'lost' | 'failed';
  mechanism?: Mechanism;
  problem?: Problem;
  /** When it last heard from the server, if it was live before. */
  deafSince?: number;
}

export interface WatchStatus {
  watches: WatchInfo[];
  listed: number;
  /** Older rows that the list had no room for. */
  dropped: number;
}

/** The name under which `viewChanged` announces the rows. */
export const watchViewId = (connectionId: string): string => `watch:${connectionId}`;

export const watchCalls = {
  /** Also resumes one. Answers once it is live or has failed; the status says which. */
  startWatch: call({ connectionId: id, base: dn }).returns<void>(),
  stopWatch: call({ connectionId: id, base: dn }).returns<void>(),
  watchStatus: call({ connectionId: id }).returns<WatchStatus>(),
  /** The latest come first. */
  watchRows: call({ connectionId: id, ...rowRange }).returns<RowWindow<WatchRow>>(),
  clearWatchRows: call({ connectionId: id }).returns<void>(),
  /** The answer to `viewsOutdated`. */
  catchUpViews: call({ connectionId: id }).returns<void>(),
};

export interface WatchEvents {
  watchesChanged: { connectionId: string; status: WatchStatus };
  /** Repeated until the window answers, which it puts off while the user is in the middle of an edit. */
  viewsOutdated: { connectionId: string };
}
