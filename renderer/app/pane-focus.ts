const PANES = '.top-bar, nav, main, aside';
/** Where the focus goes in a pane that has not had it, best first. */
const STARTS = ['[role=tree], [role=grid], .search-box input', '[role=tab][aria-selected=true]', 'button:enabled'];

const leftAt = new WeakMap<Element, HTMLElement>();
const isShown = (element: Element): boolean => element.checkVisibility() && !element.closest('[inert]');

function targetIn(pane: Element): HTMLElement | undefined {
  const last = leftAt.get(pane);
  if (last && isShown(last)) return last;
  return STARTS.flatMap((selector) => [...pane.querySelectorAll<HTMLElement>(selector)]).find(isShown);
}

/** Passes over a pane that is collapsed or empty. */
export function focusPane(step: 1 | -1): void {
  const focused = document.activeElement as HTMLElement;
  const panes = [...document.querySelectorAll(PANES)].filter((pane) => pane.clientWidth > 0);
  if (step < 0) panes.reverse();
  const index = panes.findIndex((pane) => pane.contains(focused));
  if (panes[index]) leftAt.set(panes[index], focused);
  [...panes.slice(index + 1), ...panes].map(targetIn).find(Boolean)?.focus();
}

/** A pane that is hidden hands the focus, if it has it, to the tabs. */
export function leavePane(frame: Element | null): void {
  const focused = document.activeElement as HTMLElement;
  const [pane, tabs] = [focused.closest(PANES), document.querySelector('main')];
  if (!pane || !tabs || !frame?.contains(focused)) return;
  leftAt.set(pane, focused);
  targetIn(tabs)?.focus();
}
