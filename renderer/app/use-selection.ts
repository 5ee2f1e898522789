import { type DragEvent, type KeyboardEvent, type MouseEvent, useState } from 'react';
import type { RowWindow } from '../../shared/api/call.ts';
import type { Selection } from '../../shared/api/changes.ts';
import { attempt } from '../ui/toasts.tsx';
import type { RemoteRows } from './use-row-window.ts';

const FETCH_SIZE = 1000;

interface State {
  /** `all`: every result of the search, loaded or not. */
  dns: ReadonlySet<string> | 'all';
  anchor: number;
  /** The keyboard's row. Rows move as others arrive or are sorted, so its DN is what counts. */
  cursor: { index: number; dn?: string };
}

export interface ListSelection {
  /** Undefined while the cursor's entry is out of sight. */
  active: number | undefined;
  /** Undefined if nothing is selected. */
  selection: Selection | undefined;
  has(dn: string): boolean;
  /** Shift extends it; Ctrl or Command toggles a row. True if it was a plain choice of one row. */
  choose(index: number, event?: MouseEvent | KeyboardEvent): boolean;
  /** What a menu or a drag on this row is about: the selection if the row is in it, else the row. */
  around(index: number): Selection | undefined;
  selectOnly(dn: string | undefined): void;
  selectAll(): void;
}

/** The selection of each list, for commands that come from the keyboard. */
export const listSelections = new WeakMap<Element, Selection | undefined>();

/** The entries being dragged. A drop needs more than the browser's drag data can safely carry. */
export const dragged: { current?: { connectionId: string; selection: Selection } } = {};

export function startDrag(event: DragEvent, connectionId: string, selection: Selection | undefined): void {
  dragged.current = selection && { connectionId, selection };
  event.dataTransfer.effectAllowed = 'copyMove';
  event.dataTransfer.setData('application/x-lkup-entries', '');
}

export function useSelection<Row>(
  viewId: string,
  rows: RemoteRows<Row>,
  dnOf: (row: Row) => string | undefined,
): ListSelection {
  const [state, setState] = useState<State>({ dns: new Set(), anchor: 0, cursor: { index: 0 } });
  const { dns, anchor, cursor } = state;
  const dnAt = (index: number): string | undefined => {
    const row = rows.rowAt(index);
    return row && dnOf(row);
  };
  const isInPlace = cursor.dn === undefined || dnAt(cursor.index) === cursor.dn;
  const active = isInPlace ? cursor.index : rows.indexOf((row) => dnOf(row) === cursor.dn);
  const has = (dn: string): boolean => dns === 'all' || dns.has(dn);
  const selection: Selection | undefined = dns === 'all' ? { viewId } : dns.size > 0 ? { dns: [...dns] } : undefined;

  const selectRange = async (from: number, to: number, next: Omit<State, 'dns'>): Promise<void> => {
    const windows: RowWindow<Row>[] = [];
    for (let start = from; start <= to; start += FETCH_SIZE)
      windows.push(await rows.fetch(start, Math.min(FETCH_SIZE, to + 1 - start)));
    const chosen = new Set(windows.flatMap((window) => window.rows).flatMap((row) => dnOf(row) ?? []));
    setState((now) => (now.cursor === next.cursor ? { ...next, dns: chosen } : now));
  };

  const choose: ListSelection['choose'] = (index, event) => {
    const dn = dnAt(index);
    const from = event?.shiftKey ? (cursor.index === anchor ? (active ?? anchor) : anchor) : index;
    const next = { anchor: from, cursor: { index, dn } };
    if (dn !== undefined && event?.type === 'click' && (event.ctrlKey || event.metaKey)) {
      const others = dns === 'all' ? [] : [...dns].filter((each) => each !== dn);
      setState({ ...next, dns: new Set(dns !== 'all' && dns.has(dn) ? others : [...others, dn]) });
      return false;
    }
    setState({ ...next, dns: new Set(dn === undefined ? [] : [dn]) });
    if (from !== index || !rows.rowAt(index))
      void attempt(() => selectRange(Math.min(from, index), Math.max(from, index), next));
    return !event?.shiftKey;
  };

  return {
    active,
    selection,
    has,
    choose,
    around: (index) => {
      const dn = dnAt(index);
      if (dn !== undefined && has(dn)) return selection;
      choose(index);
      return dn === undefined ? undefined : { dns: [dn] };
    },
    selectOnly: (dn) =>
      setState((now) => ({
        ...now,
        dns: new Set(dn === undefined ? [] : [dn]),
        cursor: dn === undefined ? now.cursor : { ...now.cursor, dn },
      })),
    selectAll: () => setState({ ...state, dns: 'all' }),
  };
}
