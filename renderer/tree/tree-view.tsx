import './tree.css';
import { ChevronDown, ChevronRight, Server, Square, TriangleAlert } from 'lucide-react';
import {
  type DragEvent,
  type HTMLAttributes,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type Ref,
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import type { Selection } from '../../shared/api/changes.ts';
import type { EntryRow, TreeRow } from '../../shared/api/tree.ts';
import type { EntryKind } from '../../shared/ldap/entry-kind.ts';
import { describeProblem } from '../../shared/problem.ts';
import { formatCount } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { useRowWindow } from '../app/use-row-window.ts';
import { dragged, listSelections, startDrag, useSelection } from '../app/use-selection.ts';
import type { Transfer } from '../changes/transfer-dialog.tsx';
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
  /** The entry on show elsewhere. The selection follows it. */
  current?: string;
  isRootDseOpen?: boolean;
  /** `keep`: by a double click. */
  onOpen(row: TreeRow, keep: boolean): void;
  /** Lets several rows be chosen. */
  onSelect?(selection: Selection | undefined): void;
  /** Makes it a tree in which entries are worked on, not only picked. */
  entries?: {
    connectionId: string;
    onMenu(selection: Selection, left: number, top: number, kind?: EntryKind): void;
    onDrop?(transfer: Transfer, parent: string): void;
  };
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
      {row.mark && (
        <span className="mark" data-mark={row.mark}>
          {row.mark}
        </span>
      )}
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
export function TreeView({
  ref,
  viewId,
  label,
  current,
  isRootDseOpen,
  onOpen,
  onSelect,
  entries,
}: Props): ReactElement {
  const rows = useRowWindow(viewId, treeRows);
  const { total, rowAt, onRangeChange } = rows;
  const { active, selection, has, choose, around, selectOnly } = useSelection(viewId, rows, (row) =>
    row.kind === 'entry' ? row.dn : undefined,
  );
  const [dropTarget, setDropTarget] = useState<string>();
  const list = useRef<VirtualListHandle>(null);
  const moveTo = (index: number): void => {
    choose(index);
    list.current?.show(index);
  };
  useImperativeHandle(ref, () => ({ goTo: (index) => list.current?.show(index, true) }));
  const follow = useEffectEvent(selectOnly);
  useEffect(() => follow(current), [current]);
  useEffect(() => {
    if (list.current?.element && !onSelect) listSelections.set(list.current.element, selection);
  });

  const report = useEffectEvent(() => onSelect?.(selection));
  const selectionKey = onSelect && JSON.stringify(selection);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the selection is a new object at each render
  useEffect(() => report(), [selectionKey]);
  const isMultiple = !!(entries ?? onSelect);

  const dragProps = (index: number, dn: string | undefined): HTMLAttributes<HTMLElement> => {
    if (!entries || dn === undefined) return {};
    const isCopy = (event: DragEvent): boolean => event.ctrlKey || event.altKey;
    return {
      draggable: true,
      onDragStart: (event) => startDrag(event, entries.connectionId, around(index)),
      onDragOver: (event) => {
        if (!entries.onDrop || !event.dataTransfer.types.includes('application/x-lkup-entries')) return;
        event.preventDefault();
        event.dataTransfer.dropEffect = isCopy(event) ? 'copy' : 'move';
        setDropTarget(dn);
      },
      onDragLeave: () => setDropTarget(undefined),
      onDrop: (event) => {
        setDropTarget(undefined);
        const { current: source } = dragged;
        if (source)
          entries.onDrop?.(
            { mode: isCopy(event) ? 'copy' : 'move', sourceId: source.connectionId, selection: source.selection },
            dn,
          );
      },
    };
  };

  const toggle = (row: TreeRow): void => {
    if (row.kind !== 'entry' || row.expanded === undefined) return;
    void attempt(() => api.setExpanded({ viewId, dn: row.dn, expanded: !row.expanded }));
  };
  const open = (row: TreeRow, keep: boolean): void =>
    row.kind === 'note' ? explainNote(viewId, row) : onOpen(row, keep);

  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rowAt(active);
    if (!row || active === undefined) return;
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
      aria-multiselectable={isMultiple}
      onActiveChange={(index, event) => choose(index, isMultiple ? event : undefined)}
      onRangeChange={onRangeChange}
      onKeyDown={onKeyDown}
      onRowMenu={(index, left, top) => {
        const about = around(index);
        const row = rowAt(index);
        if (about) entries?.onMenu(about, left, top, row?.kind === 'entry' ? row.entryKind : undefined);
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
              aria-level={row.depth + 1}
              aria-expanded={entry?.expanded}
              aria-selected={entry ? has(entry.dn) : row.kind === 'root-dse' && !!isRootDseOpen && !selection}
              aria-busy={entry?.isLoading}
              title={entry?.dn}
              data-drop-target={(entry && dropTarget === entry.dn) || undefined}
              {...dragProps(index, entry?.dn)}
              data-placeholder={entry?.isPlaceholder || undefined}
              style={{ ...props.style, paddingLeft: treeIndent(row.depth) }}
              onClick={(event) => choose(index, isMultiple ? event : undefined) && open(row, false)}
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
