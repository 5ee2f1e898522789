import { createRef } from 'react';
import type { PanelImperativeHandle } from 'react-resizable-panels';

export const PANES = { side: createRef<PanelImperativeHandle>(), changes: createRef<PanelImperativeHandle>() };

export function togglePane(name: keyof typeof PANES): void {
  const pane = PANES[name].current;
  if (pane?.isCollapsed()) pane.expand();
  else pane?.collapse();
}
