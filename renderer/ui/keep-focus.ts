/**
 * When the focused control is removed, as a reverted row's button is, the browser drops the focus to the page's top.
 * This gives it to the nearest surviving container marked `data-keeps-focus`, from where Tab goes on.
 */
export function keepFocus(): void {
  let focused: Element | undefined;
  let keepers: HTMLElement[] = [];
  document.addEventListener('focusin', ({ target }) => {
    const element = target as Element;
    focused = element;
    // A dialog or menu gives the focus back by itself, unless the control that opened it has gone.
    if (element.closest('[role=dialog], [role=menu]')) return;
    keepers = [...document.querySelectorAll<HTMLElement>('[data-keeps-focus]')]
      .filter((each) => each.contains(element))
      .reverse();
  });
  const rescue = (): void => {
    if (!focused || focused.isConnected || document.activeElement !== document.body) return;
    focused = undefined;
    keepers.find(({ isConnected }) => isConnected)?.focus({ preventScroll: true });
  };
  new MutationObserver(() => {
    if (focused && !focused.isConnected) requestAnimationFrame(() => requestAnimationFrame(rescue));
  }).observe(document.body, { childList: true, subtree: true });
}
