/** A ref that makes its element a stop for Tab while it overflows, so that the keyboard can scroll it. */
export function focusableWhileScrolling(element: HTMLElement | null): (() => void) | undefined {
  if (!element) return undefined;
  const observer = new ResizeObserver(() => {
    if (element.scrollHeight > element.clientHeight) element.tabIndex = 0;
    else if (element !== document.activeElement) element.removeAttribute('tabindex');
  });
  observer.observe(element);
  return () => observer.disconnect();
}
