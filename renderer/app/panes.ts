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
  if (!pane?.isCollapsed()) return;
  pane.expand();
  // A pane that started out collapsed does not know its width.
  pane.resize(widthOf(name));
}

export function togglePane(name: PaneName): void {
  const pane = PANES[name].current;
  if (pane?.isCollapsed()) showPane(name);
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
