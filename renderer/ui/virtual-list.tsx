import {
  Fragment,
  type HTMLAttributes,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  type Ref,
  useEffect,
  useId,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { flushSync } from 'react-dom';

/** Browsers cut off taller elements. Beyond this, a pixel of scrolling stands for more than a pixel of rows. */
const MAX_HEIGHT = 8_000_000;
const OVERSCAN = { rows: 6, tiles: 1 };

export interface RowProps {
  id: string;
  className: string;
  style: { height: number };
  'data-index': number;
  'data-active'?: true;
}

export interface VirtualListHandle {
  show(index: number, isCentred?: boolean): void;
  element: HTMLDivElement | null;
}

interface Props extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  ref?: Ref<VirtualListHandle>;
  total: number;
  rowHeight: number;
  /** Makes the items tiles, as many in a row as fit at this width. Indexes and `total` then count tiles. */
  tileWidth?: number;
  /** Stays at the top, and is one row high. */
  header?: ReactNode;
  minWidth?: number;
  /** Room below the last row, for something that hangs from it. */
  spareHeight?: number;
  /** The row that the keyboard is on. */
  active?: number;
  onActiveChange?(index: number, event: KeyboardEvent): void;
  onRangeChange?(start: number, count: number): void;
  /** By the pointer on a row, or by the keyboard on the active one. */
  onRowMenu?(index: number, left: number, top: number): void;
  children(index: number, props: RowProps): ReactNode;
}

function movedBy(key: string, index: number, total: number, pageRows: number, columns?: number): number | undefined {
  const row = columns ?? 1;
  const targets: Record<string, number> = {
    // A tile keeps its column at the top and at the bottom.
    ArrowDown: Math.floor(index / row) < Math.floor((total - 1) / row) ? index + row : index,
    ArrowUp: index < row ? index : index - row,
    PageDown: index + pageRows * row,
    PageUp: index - pageRows * row,
    Home: 0,
    End: total - 1,
    ...(columns && { ArrowRight: index + 1, ArrowLeft: index - 1 }),
  };
  const target = targets[key];
  return target === undefined || total === 0 ? undefined : Math.max(0, Math.min(total - 1, target));
}

/** Rows of one height, of which only those in sight exist. Its memory does not depend on `total`. */
export function VirtualList(props: Props): ReactElement {
  const {
    ref,
    total,
    rowHeight,
    tileWidth,
    header,
    minWidth,
    spareHeight = 0,
    active,
    onActiveChange,
    onRangeChange,
    onRowMenu,
    children,
    ...list
  } = props;
  const id = useId();
  const element = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const [outerHeight, setOuterHeight] = useState(0);
  const [columns, setColumns] = useState(1);
  const [wanted, setWanted] = useState<{ index: number; isCentred?: boolean }>();

  const viewport = Math.max(0, outerHeight - (header ? rowHeight : 0));
  const fullHeight = Math.ceil(total / columns) * rowHeight;
  const height = Math.min(fullHeight, MAX_HEIGHT);
  const scale = height < fullHeight ? (fullHeight - viewport) / (height - viewport) : 1;
  const scrolled = Math.max(0, Math.min(scrollTop, height - viewport));
  const top = scrolled * scale;
  const overscan = tileWidth ? OVERSCAN.tiles : OVERSCAN.rows;
  const firstRow = Math.max(0, Math.floor(top / rowHeight) - overscan);
  const start = firstRow * columns;
  const count = (Math.ceil(viewport / rowHeight) + 2 * overscan) * columns;
  const tiling = tileWidth ? { display: 'grid', gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` } : undefined;
  const indexes = Array.from({ length: Math.max(0, Math.min(count, total - start)) }, (_, offset) => start + offset);

  useImperativeHandle(ref, () => ({
    show: (index, isCentred) => setWanted({ index, isCentred }),
    element: element.current,
  }));

  useLayoutEffect(() => {
    const target = element.current as HTMLDivElement;
    const observer = new ResizeObserver(([size]) => {
      if (!size || target.clientHeight === 0) return;
      setOuterHeight(target.clientHeight);
      if (tileWidth) setColumns(Math.max(1, Math.floor(size.contentRect.width / tileWidth)));
    });
    observer.observe(target);
    return () => observer.disconnect();
  }, [tileWidth]);

  // Waits until the row exists: the total may arrive after the wish.
  useLayoutEffect(() => {
    if (!wanted || wanted.index >= total || viewport === 0 || !element.current) return;
    const rowTop = Math.floor(wanted.index / columns) * rowHeight;
    const nearest = Math.min(rowTop, Math.max(top, rowTop + rowHeight - viewport));
    if (nearest !== top) element.current.scrollTop = (wanted.isCentred ? rowTop - viewport / 2 : nearest) / scale;
    setScrollTop(element.current.scrollTop);
    setWanted(undefined);
  }, [wanted, total, columns, viewport, rowHeight, top, scale]);

  useEffect(() => onRangeChange?.(start, count), [onRangeChange, start, count]);

  const onKeyDown = (event: KeyboardEvent<HTMLDivElement>): void => {
    if (event.target !== event.currentTarget || event.altKey) return;
    const from = active ?? (Math.ceil(top / rowHeight) - 1) * columns;
    const pageRows = Math.max(1, Math.floor(viewport / rowHeight));
    const target = onActiveChange && movedBy(event.key, from, total, pageRows, tileWidth && columns);
    if (target === undefined) {
      list.onKeyDown?.(event);
      return;
    }
    event.preventDefault();
    onActiveChange?.(target, event);
    setWanted({ index: target });
  };

  const onContextMenu = (event: MouseEvent<HTMLElement>): void => {
    const pointed = (event.target as HTMLElement).closest<HTMLElement>('[data-index]');
    const row = pointed ?? event.currentTarget.querySelector<HTMLElement>('[data-index][data-active]');
    if (!row || !onRowMenu) return;
    event.preventDefault();
    const { left, bottom } = row.getBoundingClientRect();
    onRowMenu(Number(row.dataset.index), pointed ? event.clientX : left + 40, pointed ? event.clientY : bottom);
  };

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions lint/a11y/useAriaPropsSupportedByRole: the caller gives the role
    <div
      {...list}
      ref={element}
      className={`virtual-list ${list.className ?? ''}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the caller gives the role
      tabIndex={0}
      aria-activedescendant={active !== undefined && indexes.includes(active) ? `${id}-${active}` : undefined}
      onKeyDown={onKeyDown}
      onContextMenu={onContextMenu}
      onScroll={({ currentTarget }) => flushSync(() => setScrollTop(currentTarget.scrollTop))}
    >
      {header}
      <div role="presentation" style={{ height: height + spareHeight, minWidth, overflow: 'clip' }}>
        <div role="presentation" style={{ translate: `0 ${scrolled + firstRow * rowHeight - top}px`, ...tiling }}>
          {indexes.map((index) => {
            const rowProps: RowProps = {
              id: `${id}-${index}`,
              className: 'virtual-row',
              style: { height: rowHeight },
              'data-index': index,
            };
            if (index === active) rowProps['data-active'] = true;
            return <Fragment key={index}>{children(index, rowProps) ?? <div style={rowProps.style} />}</Fragment>;
          })}
        </div>
      </div>
    </div>
  );
}

/** For a `grid` of one column. Unlike a `list`, that can have an active row, and unlike a `listbox`, buttons. */
export function OneCellRow({ children, ...props }: RowProps & { children: ReactNode }): ReactElement {
  return (
    // biome-ignore lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: the list has the focus, and is no table
    <div {...props} role="row">
      {/* biome-ignore lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: as above */}
      <div role="gridcell" className="line grow">
        {children}
      </div>
    </div>
  );
}
