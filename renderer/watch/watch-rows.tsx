import { FolderInput, type LucideIcon, Pencil, Plus, Trash2, Unplug } from 'lucide-react';
import { type ReactElement, useCallback, useState } from 'react';
import { type WatchRow, watchViewId } from '../../shared/api/watch.ts';
import { firstRdn, parentDn } from '../../shared/ldap/dn.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import { api } from '../app/client.ts';
import { useRowWindow } from '../app/use-row-window.ts';
import { openEntry } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { formatExactClock } from '../ui/clock.ts';
import { RdnName } from '../ui/rdn-name.tsx';
import { OneCellRow, VirtualList } from '../ui/virtual-list.tsx';

const LOOKS: Record<WatchRow['kind'], [LucideIcon, string]> = {
  added: [Plus, 'good'],
  changed: [Pencil, 'caution'],
  renamed: [FolderInput, 'caution'],
  deleted: [Trash2, 'bad'],
  gap: [Unplug, 'bad'],
};

function verbOf(row: WatchRow): string {
  if (row.kind !== 'renamed') return row.kind;
  return row.previousDn !== undefined && sameDn(parentDn(row.previousDn), parentDn(row.dn)) ? 'renamed' : 'moved';
}

function detailOf(row: WatchRow): string {
  if (row.kind === 'gap') return `Changes since ${formatExactClock(row.since)} may be missing`;
  if (row.previousDn !== undefined) return `from ${row.previousDn}`;
  return row.attributes?.join(', ') || `in ${parentDn(row.dn)}`;
}

function Cells({ row, open }: { row: WatchRow; open(keep: boolean): void }): ReactElement {
  const [Icon, tone] = LOOKS[row.kind];
  const by = row.kind === 'gap' ? undefined : row.by;
  const detail = detailOf(row);
  return (
    <>
      <Icon />
      <div className="grow">
        <p className="line">
          <strong className={tone}>{verbOf(row)}</strong>{' '}
          <button
            type="button"
            className="link clip"
            tabIndex={-1}
            title={row.dn}
            onClick={(event) => open(event.ctrlKey || event.metaKey)}
          >
            <RdnName dn={row.dn} />
          </button>
        </p>
        <p className="small clip" title={detail}>
          {detail}
        </p>
        <p className="small quiet clip" title={by}>
          {formatExactClock(row.time)}
          {by && ` · by ${firstRdn(by).text || by}`}
        </p>
      </div>
    </>
  );
}

export function WatchRows(): ReactElement {
  const { id: connectionId } = useConnection();
  const {
    total = 0,
    rowAt,
    onRangeChange,
  } = useRowWindow(
    watchViewId(connectionId),
    useCallback(({ start, count }) => api.watchRows({ connectionId, start, count }), [connectionId]),
  );
  const [active, setActive] = useState<number>();
  const open = (index: number | undefined, keep: boolean): void => {
    const row = rowAt(index);
    if (row) openEntry(connectionId, row.dn, keep);
  };
  return (
    <VirtualList
      role="grid"
      aria-label="Watched changes"
      className="watch-rows"
      total={total}
      rowHeight={62}
      active={active}
      onActiveChange={setActive}
      onRangeChange={onRangeChange}
      onKeyDown={({ key, shiftKey }) => key === 'Enter' && open(active, shiftKey)}
    >
      {(index, props) => {
        const row = rowAt(index);
        return (
          row && (
            <OneCellRow {...props}>
              <Cells row={row} open={(keep) => open(index, keep)} />
            </OneCellRow>
          )
        );
      }}
    </VirtualList>
  );
}
