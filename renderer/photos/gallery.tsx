// biome-ignore-all lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list has the focus and the keys

import './gallery.css';
import { ImageOff, type LucideIcon, TriangleAlert } from 'lucide-react';
import {
  type KeyboardEvent,
  type ReactElement,
  useCallback,
  useEffect,
  useMemo,
  useReducer,
  useRef,
  useState,
} from 'react';
import type { GalleryRow } from '../../shared/api/photos.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { describeProblem } from '../../shared/problem.ts';
import { api } from '../app/client.ts';
import { selectionMenu } from '../app/commands.tsx';
import { useRowWindow } from '../app/use-row-window.ts';
import { listSelections, startDrag, useSelection } from '../app/use-selection.ts';
import { openEntry, useWorkspace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import type { Search } from '../search/search-store.ts';
import { shownSearchId } from '../search/shown-search.ts';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import { showContextMenu } from '../ui/menu.tsx';
import { RdnName } from '../ui/rdn-name.tsx';
import { VirtualList, type VirtualListHandle } from '../ui/virtual-list.tsx';
import { Photo } from './photo.tsx';
import { PhotoCache, type TilePhoto } from './photo-cache.ts';

const TILE_WIDTH = 132;
const TILE_HEIGHT = 164;
const { galleryRows } = api;

const Instead = ({ icon: Icon, children }: { icon: LucideIcon; children: string }): ReactElement => (
  <>
    <Icon />
    {children}
  </>
);

function TileImage({ row, photo }: { row: GalleryRow; photo: TilePhoto | undefined }): ReactElement {
  const broken = <Instead icon={ImageOff}>Broken image</Instead>;
  const isStaged = photo?.kind === 'image' && photo.isStaged;
  return (
    <div
      className="tile-image small"
      title={photo?.kind === 'failed' ? describeProblem(photo.problem) : undefined}
      data-kind={photo?.kind}
      data-staged={isStaged || undefined}
    >
      {photo?.kind === 'image' && (
        <Photo value={photo.value} alt={isStaged ? 'Staged photo' : 'Photo'} fallback={broken} />
      )}
      {photo?.kind === 'broken' && broken}
      {photo?.kind === 'none' && <Instead icon={ENTRY_ICONS[row.entryKind]}>No photo</Instead>}
      {photo?.kind === 'failed' && <Instead icon={TriangleAlert}>Could not be read</Instead>}
      {row.mark && <span className="mark">{row.mark}</span>}
    </div>
  );
}

/** The value by which the tiles are sorted, else the first one that says more than the name. */
function captionOf({ dn, cells }: GalleryRow, { order, status }: Search): string | undefined {
  const name = rdnLabel(firstRdn(dn));
  return cells[status?.columns.indexOf(order.column ?? '') ?? -1] ?? cells.find((cell) => cell && cell !== name);
}

function usePhotos(viewId: string, tiles: GalleryRow[]): PhotoCache {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const cache = useMemo(() => new PhotoCache((dn) => api.resultPhoto({ viewId, dn }), redraw), [viewId]);
  useEffect(() => cache.want(tiles));
  useEffect(() => () => cache.want([]), [cache]);
  return cache;
}

export function Gallery({ viewId, search }: { viewId: string; search: Search }): ReactElement {
  const { id } = useConnection();
  const rows = useRowWindow(viewId, galleryRows);
  const { total = 0, rowAt, onRangeChange } = rows;
  const { active, selection, has, choose, around, selectAll } = useSelection(viewId, rows, ({ dn }) => dn);
  const list = useRef<VirtualListHandle>(null);
  const [{ start, count }, setRange] = useState({ start: 0, count: 0 });
  const isOnShow = useWorkspace(id, shownSearchId) === viewId;
  const tiles = Array.from({ length: isOnShow ? count : 0 }, (_, offset) => rowAt(start + offset) ?? []).flat();
  const photos = usePhotos(viewId, tiles);
  useEffect(() => {
    if (list.current?.element) listSelections.set(list.current.element, selection);
  });

  const showRange = useCallback(
    (start: number, count: number): void => {
      setRange({ start, count });
      onRangeChange(start, count);
    },
    [onRangeChange],
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    const dn = rowAt(active)?.dn;
    if (event.key === 'a' && (event.ctrlKey || event.metaKey)) selectAll();
    else if (event.key === 'Enter' && dn !== undefined) openEntry(id, dn, event.shiftKey);
    else return;
    event.preventDefault();
  };

  return (
    <VirtualList
      ref={list}
      role="listbox"
      aria-label="Gallery"
      aria-multiselectable
      className="gallery"
      total={total}
      rowHeight={TILE_HEIGHT}
      tileWidth={TILE_WIDTH}
      active={active}
      onActiveChange={choose}
      onRangeChange={showRange}
      onKeyDown={onKeyDown}
      onRowMenu={(index, left, top) => {
        const about = around(index);
        if (about) showContextMenu(left, top, selectionMenu(id, about, rowAt(index)?.entryKind));
      }}
    >
      {(index, props) => {
        const row = rowAt(index);
        if (!row) return null;
        return (
          <div
            {...props}
            className={`${props.className} tile`}
            role="option"
            aria-selected={has(row.dn)}
            aria-posinset={index + 1}
            aria-setsize={total}
            title={row.dn}
            data-photo-dn={row.dn}
            draggable
            onDragStart={(event) => startDrag(event, id, around(index))}
            onClick={(event) => choose(index, event)}
            onDoubleClick={() => openEntry(id, row.dn)}
          >
            <TileImage row={row} photo={photos.get(row.dn)} />
            <RdnName dn={row.dn} />
            <span className="small quiet clip">{captionOf(row, search)?.replace(/\s+/g, ' ')}</span>
          </div>
        );
      }}
    </VirtualList>
  );
}
