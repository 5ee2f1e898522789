/** Keeps an element's height until the pointer is let go. A button that moves away during a press gets no click. */
export function holdHeightWhilePressed(element: HTMLElement): void {
  element.style.height = `${element.getBoundingClientRect().height}px`;
  const pressed = new AbortController();
  const release = (): void => {
    pressed.abort();
    // The click follows the release.
    setTimeout(() => element.style.removeProperty('height'));
  };
  for (const type of ['pointerup', 'pointercancel', 'blur'])
    window.addEventListener(type, release, { capture: type !== 'blur', signal: pressed.signal });
}
