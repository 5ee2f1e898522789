import { createRef } from 'react';
import { flushSync } from 'react-dom';
import type { PanelImperativeHandle } from 'react-resizable-panels';
import { create } from 'zustand';
import { DEFAULT_LAYOUT, type PaneLayout } from '../../shared/api/saved.ts';
import { attempt } from '../ui/toasts.tsx';
import { api } from './client.ts';

export const PANES = { side: createRef<PanelImperativeHandle>(), changes: createRef<PanelImperativeHandle>() };
export type PaneName = keyof typeof PANES;

export const MIN_PANE_WIDTH = 210;
export const MIN_TABS_SHARE = 0.4;

/** What the three panes share. The dividers take a pixel each. */
export const panesWidth = (): number => window.innerWidth - 2;

export const useLayout = create<PaneLayout>(() => DEFAULT_LAYOUT);

/** A narrow or zoomed window has room for one outer pane. That choice is not kept, and leaves the layout as it is. */
export const useNarrowLayout = create<{ isNarrow: boolean; shown?: PaneName }>(() => ({
  isNarrow: false,
  shown: 'side',
}));

const isNarrow = (): boolean => useNarrowLayout.getState().isNarrow;

export function followWindowWidth(): void {
  const narrow = matchMedia('(max-width: 860px)');
  useNarrowLayout.setState({ isNarrow: narrow.matches });
  narrow.addEventListener('change', ({ matches }) => useNarrowLayout.setState({ isNarrow: matches }));
  // The panel group must first measure the window.
  addEventListener('resize', () => requestAnimationFrame(() => requestAnimationFrame(fitPanes)));
}

/** Gives the outer panes their chosen widths, or as much of them as the window has room for. */
function fitPanes(): void {
  if (isNarrow()) return;
  const wanted = (name: PaneName): number => (useLayout.getState()[name].isCollapsed ? 0 : widthOf(name));
  const [side, changes] = [wanted('side'), wanted('changes')];
  const room = (1 - MIN_TABS_SHARE) * panesWidth();
  const sideShare = Math.min(side, (room * side) / (side + changes), room - (changes && MIN_PANE_WIDTH));
  const sideWidth = side && Math.max(MIN_PANE_WIDTH, sideShare);
  PANES.side.current?.resize(sideWidth);
  PANES.changes.current?.resize(Math.min(changes, room - sideWidth));
}

export function useIsShown(name: PaneName): boolean {
  const narrow = useNarrowLayout();
  const isCollapsed = useLayout((layout) => layout[name].isCollapsed);
  return narrow.isNarrow ? narrow.shown === name : !isCollapsed;
}

export const loadLayout = (): Promise<void> => attempt(async () => useLayout.setState(await api.readLayout({})));

export function changeLayout(change: Partial<PaneLayout>): void {
  const layout = { ...useLayout.getState(), ...change };
  if (JSON.stringify(layout) === JSON.stringify(useLayout.getState())) return;
  useLayout.setState(layout);
  void attempt(() => api.keepLayout({ layout }));
}

export const widthOf = (name: PaneName): number =>
  useLayout.getState()[name].width ??
  Math.max(
    MIN_PANE_WIDTH,
    name === 'side' ? Math.min(289, window.innerWidth * 0.29) : Math.min(349, window.innerWidth * 0.27),
  );

export function showPane(name: PaneName): void {
  const pane = PANES[name].current;
  useNarrowLayout.setState({ shown: name });
  if (isNarrow() || !pane?.isCollapsed()) return;
  pane.expand();
  // A pane that started out collapsed does not know its width.
  pane.resize(widthOf(name));
}

export function togglePane(name: PaneName): void {
  const pane = PANES[name].current;
  if (isNarrow()) useNarrowLayout.setState(({ shown }) => ({ shown: shown === name ? undefined : name }));
  else if (pane?.isCollapsed()) showPane(name);
  else pane?.collapse();
}

export function moveSidePane(): void {
  // Moving an element in the page makes it forget how far it was scrolled.
  const scrolled = [...document.querySelectorAll('.panes *')]
    .map((element) => ({ element, top: element.scrollTop, left: element.scrollLeft }))
    .filter(({ top, left }) => top || left);
  flushSync(() => changeLayout({ hand: useLayout.getState().hand === 'left' ? 'right' : 'left' }));
  for (const { element, ...position } of scrolled) element.scrollTo(position);
}
