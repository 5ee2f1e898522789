import { useCallback, useMemo, useState } from 'react';
import type { RowWindow } from '../../shared/api/call.ts';
import { useApiEvent } from './client.ts';

const MARGIN = 40;

export interface RemoteRows<Row> {
  /** Undefined until the first answer. */
  total: number | undefined;
  rowAt(index: number | undefined): Row | undefined;
  /** Among the rows at hand. */
  indexOf(matches: (row: Row) => boolean): number | undefined;
  fetch(start: number, count: number): Promise<RowWindow<Row>>;
  onRangeChange(start: number, count: number): void;
}

type Fetch<Row> = (input: { viewId: string; start: number; count: number }) => Promise<RowWindow<Row>>;

/** The rows in sight of a view in the main process. `fetch` must not change between renders. */
export function useRowWindow<Row>(viewId: string, fetch: Fetch<Row>): RemoteRows<Row> {
  const [window, setWindow] = useState<RowWindow<Row>>();
  const request = useMemo(() => {
    let range = { start: 0, count: 0 };
    let state: 'idle' | 'fetching' | 'stale' = 'idle';
    // One request at a time: what was asked for meanwhile is fetched after it.
    const send = async (next = range): Promise<void> => {
      range = next;
      if (state !== 'idle') {
        state = 'stale';
        return;
      }
      state = 'fetching';
      // It fails only for a view that is closing or not open yet, and opening announces itself.
      await fetch({ viewId, ...range }).then(setWindow, () => undefined);
      const isStale = (state as string) === 'stale';
      state = 'idle';
      if (isStale) void send();
    };
    return send;
  }, [viewId, fetch]);

  useApiEvent('viewChanged', (event) => event.viewId === viewId && void request());
  useApiEvent('stagingChanged', () => void request());

  return {
    total: window?.total,
    rowAt: (index) => (window && index !== undefined ? window.rows[index - window.start] : undefined),
    indexOf: (matches) => {
      const offset = window?.rows.findIndex(matches) ?? -1;
      return window && offset >= 0 ? window.start + offset : undefined;
    },
    fetch: (start, count) => fetch({ viewId, start, count }),
    onRangeChange: useCallback(
      (start, count) => void request({ start: Math.max(0, start - MARGIN), count: Math.min(1000, count + 2 * MARGIN) }),
      [request],
    ),
  };
}
