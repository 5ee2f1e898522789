// biome-ignore-all lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: a virtual grid cannot be a <table>, and the grid has the focus and the keys
import { ArrowDown, ArrowUp } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { ResultOrder } from '../../shared/api/search.ts';
import { api } from '../app/client.ts';
import { entryMenu } from '../app/commands.tsx';
import { useRowWindow } from '../app/use-row-window.ts';
import { openEntry } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import { showContextMenu } from '../ui/menu.tsx';
import { RdnName } from '../ui/rdn-name.tsx';
import { attempt } from '../ui/toasts.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import { type Search, sortSearch } from './search-store.ts';

const ROW_HEIGHT = 28;
const MIN_COLUMN_WIDTH = 130;
const { resultRows } = api;

function ColumnHeader({
  viewId,
  column,
  order,
}: {
  viewId: string;
  column?: string;
  order: ResultOrder;
}): ReactElement {
  const isSorted = order.column === column;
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
        <span className="clip">{column ?? 'Name'}</span>
        {isSorted && (order.descending ? <ArrowDown /> : <ArrowUp />)}
      </button>
    </div>
  );
}

export function ResultTable({ viewId, search }: { viewId: string; search: Search }): ReactElement {
  const { id } = useConnection();
  const { total = 0, rowAt, onRangeChange } = useRowWindow(viewId, resultRows);
  const [active, setActive] = useState<number>();
  const columns = search.status?.columns ?? [];
  const minWidth = (columns.length + 1.3) * MIN_COLUMN_WIDTH;
  return (
    <VirtualList
      role="grid"
      aria-label="Results"
      aria-rowcount={total + 1}
      className="result-table"
      total={total}
      rowHeight={ROW_HEIGHT}
      minWidth={minWidth}
      active={active}
      onActiveChange={setActive}
      onRangeChange={onRangeChange}
      onKeyDown={({ key, shiftKey }) => {
        const row = rowAt(active);
        if (key === 'Enter' && row) openEntry(id, row.dn, shiftKey);
      }}
      onRowMenu={(index, left, top) => {
        setActive(index);
        showContextMenu(left, top, entryMenu({ connectionId: id, dn: rowAt(index)?.dn }));
      }}
      header={
        <div
          role="row"
          aria-rowindex={1}
          className="virtual-row result-header"
          style={{ height: ROW_HEIGHT, minWidth }}
        >
          {[undefined, ...columns].map((column) => (
            <ColumnHeader key={column ?? ''} viewId={viewId} column={column} order={search.order} />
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
            aria-selected={index === active}
            data-dn={row.dn}
            onClick={() => setActive(index)}
          >
            <div role="gridcell" className="cell line" title={row.dn}>
              <Icon />
              <button
                type="button"
                className="link clip"
                tabIndex={-1}
                onClick={(event) => openEntry(id, row.dn, event.ctrlKey || event.metaKey)}
              >
                <RdnName dn={row.dn} />
              </button>
              {row.mark && <span className="mark">{row.mark}</span>}
            </div>
            {columns.map((column, cell) => (
              <div key={column} role="gridcell" className="cell clip" title={row.cells[cell]}>
                {row.cells[cell]?.replace(/\r?\n/g, ' ↵ ')}
              </div>
            ))}
          </div>
        );
      }}
    </VirtualList>
  );
}
