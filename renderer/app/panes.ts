import { createRef } from 'react';
import { flushSync } from 'react-dom';
import type { PanelImperativeHandle } from 'react-resizable-panels';
import { create } from 'zustand';
import { DEFAULT_LAYOUT, type PaneLayout } from '../../shared/api/saved.ts';
import { attempt } from '../ui/toasts.tsx';
import { api } from './client.ts';

export const PANES = { side: createRef<PanelImperativeHandle>(), changes: createRef<PanelImperativeHandle>() };
export type PaneName = keyof typeof PANES;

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
  narrow.addEventListener('change', ({ matches }) => {
    flushSync(() => useNarrowLayout.setState({ isNarrow: matches }));
    // The panel group must first measure the wider window.
    if (!matches) requestAnimationFrame(() => requestAnimationFrame(restorePanes));
  });
}

function restorePanes(): void {
  if (isNarrow()) return;
  const layout = useLayout.getState();
  for (const name of ['side', 'changes'] as const)
    PANES[name].current?.resize(layout[name].isCollapsed ? 0 : widthOf(name));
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
  (name === 'side' ? Math.min(289, window.innerWidth * 0.29) : Math.min(349, window.innerWidth * 0.27));

export function showPane(name: PaneName): void {
  const pane = PANES[name].current;
  if (isNarrow()) useNarrowLayout.setState({ shown: name });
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
