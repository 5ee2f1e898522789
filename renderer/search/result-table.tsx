// biome-ignore-all lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: a virtual grid cannot be a <table>, and the grid has the focus and the keys

import { ArrowDown, ArrowUp } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import type { ResultOrder } from '../../shared/api/search.ts';
import { api } from '../app/client.ts';
import { selectionMenu } from '../app/commands.tsx';
import { useRowWindow } from '../app/use-row-window.ts';
import { listSelections, startDrag, useSelection } from '../app/use-selection.ts';
import { openEntry } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import { showContextMenu } from '../ui/menu.tsx';
import { RdnName } from '../ui/rdn-name.tsx';
import { attempt } from '../ui/toasts.tsx';
import { VirtualList, type VirtualListHandle } from '../ui/virtual-list.tsx';
import { beginCellEdit, type CellEdit, CellEditor } from './cell-editor.tsx';
import { type Search, sortSearch } from './search-store.ts';

const ROW_HEIGHT = 28;
const EDITOR_HEIGHT = 160;
const MIN_COLUMN_WIDTH = 130;
const { resultRows } = api;

function ColumnHeader({
  viewId,
  column,
  label,
  order,
}: {
  viewId: string;
  column?: string;
  label: string;
  order: ResultOrder;
}): ReactElement {
  const isSorted = order.column === column && !order.asReceived;
  return (
    <div
      role="columnheader"
      className="cell"
      aria-sort={isSorted ? (order.descending ? 'descending' : 'ascending') : undefined}
    >
      <button
        type="button"
        className="line"
        onClick={() => void attempt(() => sortSearch(viewId, { column, descending: isSorted && !order.descending }))}
      >
        <span className="clip" title={column}>
          {label}
        </span>
        {isSorted && (order.descending ? <ArrowDown /> : <ArrowUp />)}
      </button>
    </div>
  );
}

export function ResultTable({ viewId, search }: { viewId: string; search: Search }): ReactElement {
  const { id } = useConnection();
  const rows = useRowWindow(viewId, resultRows);
  const { total = 0, rowAt, onRangeChange } = rows;
  const { active, selection, has, choose, around, selectAll } = useSelection(viewId, rows, ({ dn }) => dn);
  /** -1 is the name. */
  const [activeColumn, setActiveColumn] = useState(-1);
  const [edit, setEdit] = useState<CellEdit>();
  const list = useRef<VirtualListHandle>(null);
  const columns = search.status?.columns ?? [];
  const labelOf = (column?: string): string =>
    column === undefined ? (search.labels ? 'Entry' : 'Name') : (search.labels?.get(column.toLowerCase()) ?? column);
  const minWidth = (columns.length + 1.3) * MIN_COLUMN_WIDTH;
  useEffect(() => {
    if (list.current?.element) listSelections.set(list.current.element, selection);
  });

  const editCell = (dn: string, column: string): void =>
    void attempt(async () => setEdit(await beginCellEdit(id, dn, column)));
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const [dn, column] = [rowAt(active)?.dn, columns[activeColumn]];
    if (key === 'a' && (event.ctrlKey || event.metaKey)) selectAll();
    else if (key === 'ArrowLeft') setActiveColumn(Math.max(-1, activeColumn - 1));
    else if (key === 'ArrowRight') setActiveColumn(Math.min(columns.length - 1, activeColumn + 1));
    else if (key !== 'Enter' || dn === undefined) return;
    else if (column === undefined) openEntry(id, dn, event.shiftKey);
    else editCell(dn, column);
    event.preventDefault();
  };

  return (
    <VirtualList
      ref={list}
      role="grid"
      aria-label="Results"
      aria-rowcount={total + 1}
      aria-multiselectable
      className="result-table"
      total={total}
      rowHeight={ROW_HEIGHT}
      minWidth={minWidth}
      spareHeight={edit ? EDITOR_HEIGHT : 0}
      active={active}
      onActiveChange={choose}
      onRangeChange={onRangeChange}
      onKeyDown={onKeyDown}
      onRowMenu={(index, left, top) => {
        const about = around(index);
        if (about) showContextMenu(left, top, selectionMenu(id, about, rowAt(index)?.entryKind));
      }}
      header={
        <div
          role="row"
          aria-rowindex={1}
          className="virtual-row result-header"
          style={{ height: ROW_HEIGHT, minWidth }}
        >
          {[undefined, ...columns].map((column) => (
            <ColumnHeader
              key={column ?? ''}
              viewId={viewId}
              column={column}
              label={labelOf(column)}
              order={search.order}
            />
          ))}
        </div>
      }
    >
      {(index, props) => {
        const row = rowAt(index);
        if (!row) return null;
        const Icon = ENTRY_ICONS[row.entryKind];
        return (
          <div
            {...props}
            role="row"
            aria-rowindex={index + 2}
            aria-selected={has(row.dn)}
            draggable={!edit}
            onDragStart={(event) => startDrag(event, id, around(index))}
            onClick={(event) => choose(index, event)}
          >
            <div role="gridcell" className="cell line" title={row.dn}>
              <Icon />
              <button
                type="button"
                className="link clip"
                tabIndex={-1}
                onClick={(event) => !(event.ctrlKey || event.metaKey || event.shiftKey) && openEntry(id, row.dn)}
              >
                <RdnName dn={row.dn} />
              </button>
              {row.mark && <span className="mark">{row.mark}</span>}
            </div>
            {columns.map((column, cell) => (
              <div
                key={column}
                role="gridcell"
                className={`cell ${row.stagedCells.includes(cell) ? 'added' : ''}`}
                title={row.cells[cell]}
                data-active={(index === active && cell === activeColumn) || undefined}
                onClick={() => setActiveColumn(cell)}
                onDoubleClick={() => !edit && editCell(row.dn, column)}
              >
                <div className="clip">{row.cells[cell]?.replace(/\r?\n/g, ' ↵ ') || '\u00a0'}</div>
                {edit?.entry.dn === row.dn && edit.column === column && (
                  <CellEditor
                    edit={edit}
                    close={() => {
                      setEdit(undefined);
                      if (document.activeElement?.closest('.cell-editor')) list.current?.element?.focus();
                    }}
                  />
                )}
              </div>
            ))}
          </div>
        );
      }}
    </VirtualList>
  );
}
