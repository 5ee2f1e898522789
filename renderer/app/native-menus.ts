import type { NativeMenu } from '../../shared/api/desktop.ts';
import { attempt } from '../ui/toasts.tsx';
import { api, onEvent } from './client.ts';
import { commandMenus, currentContext, IS_MAC } from './commands.tsx';
import { isOverlayOpen, runCommand, TEXT_KEYS } from './shortcuts.ts';

/** At most this long passes before the menus follow the window. */
const DELAY_MS = 100;

function currentMenus(): NativeMenu[] {
  const context = isOverlayOpen() ? undefined : currentContext();
  return commandMenus().map(({ label: title, groups }) => ({
    label: title,
    groups: groups.map((group) =>
      group.map(({ label, shortcut, bind }) => ({
        label,
        // macOS cannot show a key without listening to it, and these belong to text fields and the Edit menu.
        shortcut: IS_MAC && TEXT_KEYS.test(shortcut ?? '') ? undefined : shortcut,
        isEnabled: !!context && !!bind(context),
      })),
    ),
  }));
}

/** Keeps the shell's menus in step with the registry, and runs what is chosen in them. */
export function installNativeMenus(): void {
  let sent = '';
  let timer: number | undefined;
  const send = async (): Promise<void> => {
    timer = undefined;
    const menus = currentMenus();
    if (JSON.stringify(menus) === sent) return;
    sent = JSON.stringify(menus);
    await api.showMenus({ menus });
  };
  const sendSoon = (): void => {
    if (timer === undefined) timer = window.setTimeout(() => void attempt(send), DELAY_MS);
  };
  // Whatever makes a command apply also shows on the page, or moves the focus.
  new MutationObserver(sendSoon).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ['aria-selected', 'aria-pressed', 'hidden'],
  });
  document.addEventListener('focusin', sendSoon);
  document.addEventListener('focusout', sendSoon);

  onEvent('menuChosen', ({ menu, label }) => {
    const commands = commandMenus().flatMap((each) => (each.label === menu ? each.groups.flat() : []));
    const run = commands.find((each) => each.label === label)?.bind(currentContext());
    if (run && !isOverlayOpen()) runCommand(run);
  });
}
