import './tree.css';
import { ChevronDown, ChevronRight, Server, Square, TriangleAlert } from 'lucide-react';
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type Ref,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import type { EntryRow, TreeRow } from '../../shared/api/tree.ts';
import { describeProblem } from '../../shared/problem.ts';
import { formatCount } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { useRowWindow } from '../app/use-row-window.ts';
import { IconButton } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import { ProblemNotice, Spinner } from '../ui/notice.tsx';
import { RdnName } from '../ui/rdn-name.tsx';
import { attempt } from '../ui/toasts.tsx';
import { VirtualList, type VirtualListHandle } from '../ui/virtual-list.tsx';

export const TREE_ROW_HEIGHT = 25;
export const treeIndent = (depth: number): number => 6 + depth * 16;

export interface TreeHandle {
  goTo(index: number): void;
}

interface Props {
  ref?: Ref<TreeHandle>;
  viewId: string;
  label: string;
  isSelected(row: TreeRow): boolean;
  /** `keep`: by a double click. */
  onOpen(row: TreeRow, keep: boolean): void;
  onMenu?(dn: string, left: number, top: number): void;
}

const { treeRows } = api;

export function Twisty({ expanded, onToggle }: { expanded: boolean | undefined; onToggle(): void }): ReactElement {
  const toggle = (event: MouseEvent): void => {
    if (expanded === undefined) return;
    event.stopPropagation();
    if (event.type === 'click') onToggle();
  };
  return (
    <span className="twisty" aria-hidden onClick={toggle} onDoubleClick={toggle}>
      {expanded !== undefined && (expanded ? <ChevronDown /> : <ChevronRight />)}
    </span>
  );
}

function EntryCells({ viewId, row }: { viewId: string; row: EntryRow }): ReactElement {
  const Icon = ENTRY_ICONS[row.entryKind];
  return (
    <>
      <Icon data-kind={row.entryKind} />
      {row.isRoot ? <span className="clip">{row.name}</span> : <RdnName dn={row.dn} />}
      <span className="grow" />
      {row.mark && <span className="mark">{row.mark}</span>}
      {row.childCount !== undefined && !row.isRoot && (
        <span className="small quiet">{formatCount(row.childCount)}</span>
      )}
      {row.isLoading && (
        <span className="line when-slow">
          <Spinner />
          <IconButton
            icon={Square}
            label="Stop"
            onPress={() => void attempt(() => api.stopView({ viewId, dn: row.dn }))}
          />
        </span>
      )}
    </>
  );
}

function RowCells({ viewId, row }: { viewId: string; row: TreeRow }): ReactElement {
  if (row.kind === 'entry') return <EntryCells viewId={viewId} row={row} />;
  if (row.kind === 'root-dse') {
    return (
      <>
        <Server /> Root DSE
      </>
    );
  }
  return (
    <span className="line caution" title={describeProblem(row.problem)}>
      <TriangleAlert />
      <span className="clip">{`${row.isPartial ? 'Incomplete: ' : ''}${row.problem.message}`}</span>
    </span>
  );
}

function explainNote(viewId: string, { problem, parent }: TreeRow & { kind: 'note' }): void {
  void showDialog(() => (
    <Dialog
      title="Not all entries are listed"
      submit={{ label: 'List again', run: () => api.refreshView({ viewId, dn: parent }) }}
    >
      <ProblemNotice problem={problem} tone="warning" />
    </Dialog>
  ));
}

/** A tree whose rows the main process keeps. */
export function TreeView({ ref, viewId, label, isSelected, onOpen, onMenu }: Props): ReactElement {
  const { total, rowAt, onRangeChange } = useRowWindow(viewId, treeRows);
  const [active, setActive] = useState(0);
  const list = useRef<VirtualListHandle>(null);
  const moveTo = (index: number, isCentred?: boolean): void => {
    setActive(index);
    list.current?.show(index, isCentred);
  };
  useImperativeHandle(ref, () => ({ goTo: (index) => moveTo(index, true) }));

  const toggle = (row: TreeRow): void => {
    if (row.kind !== 'entry' || row.expanded === undefined) return;
    void attempt(() => api.setExpanded({ viewId, dn: row.dn, expanded: !row.expanded }));
  };
  const open = (row: TreeRow, keep: boolean): void =>
    row.kind === 'note' ? explainNote(viewId, row) : onOpen(row, keep);

  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rowAt(active);
    if (!row) return;
    const expanded = row.kind === 'entry' ? row.expanded : undefined;
    if (event.key === 'Enter') open(row, event.shiftKey);
    else if (event.key === (expanded ? 'ArrowLeft' : 'ArrowRight')) toggle(row);
    else if (event.key === 'ArrowRight') moveTo(Math.min(active + 1, (total ?? 1) - 1));
    else if (event.key === 'ArrowLeft' && row.kind === 'entry' && row.parentIndex !== undefined)
      moveTo(row.parentIndex);
    else return;
    event.preventDefault();
  };

  return (
    <VirtualList
      ref={list}
      role="tree"
      aria-label={label}
      className="tree"
      total={total ?? 0}
      rowHeight={TREE_ROW_HEIGHT}
      active={active}
      onActiveChange={setActive}
      onRangeChange={onRangeChange}
      onKeyDown={onKeyDown}
      onRowMenu={(index, left, top) => {
        const row = rowAt(index);
        setActive(index);
        if (row?.kind === 'entry') onMenu?.(row.dn, left, top);
      }}
    >
      {(index, props) => {
        const row = rowAt(index);
        const entry = row?.kind === 'entry' ? row : undefined;
        return (
          row && (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list has the focus and the keys
            <div
              {...props}
              role="treeitem"
              aria-label={entry?.name}
              aria-level={row.depth + 1}
              aria-expanded={entry?.expanded}
              aria-selected={isSelected(row)}
              aria-busy={entry?.isLoading}
              title={entry?.dn}
              data-dn={entry?.dn}
              data-placeholder={entry?.isPlaceholder || undefined}
              style={{ ...props.style, paddingLeft: treeIndent(row.depth) }}
              onClick={() => {
                setActive(index);
                open(row, false);
              }}
              onDoubleClick={() => (entry?.expanded === undefined ? onOpen(row, true) : toggle(row))}
            >
              <Twisty expanded={entry?.expanded} onToggle={() => toggle(row)} />
              <RowCells viewId={viewId} row={row} />
            </div>
          )
        );
      }}
    </VirtualList>
  );
}
