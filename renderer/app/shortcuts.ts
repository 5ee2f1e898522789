import { isDialogOpen } from '../ui/dialog.tsx';
import { attempt } from '../ui/toasts.tsx';
import { allCommands, currentContext, IS_MAC } from './commands.tsx';
import { listSelections } from './use-selection.ts';

function shortcutOf(event: KeyboardEvent): string {
  // With Alt, macOS reports another character for a letter key.
  const key = event.altKey && event.code.startsWith('Key') ? event.code.slice(3) : event.key;
  const modifiers = [
    (IS_MAC ? event.metaKey : event.ctrlKey) && 'Mod',
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
  ];
  return [...modifiers, key.length === 1 ? key.toUpperCase() : key].filter(Boolean).join('+');
}

/** Keys that edit text when the focus is in a field. */
export const TEXT_KEYS = IS_MAC ? /^(Delete|Alt\+.*|Mod\+(Shift\+)?[ACVXZ])$/ : /^(Delete|Mod\+(Shift\+)?[ACVXZ])$/;

export const isOverlayOpen = (): boolean => isDialogOpen() || !!document.activeElement?.closest('.popover');

export function runCommand(run: () => unknown): void {
  // Leaving a value's editor stages what was typed in it.
  if (document.activeElement?.closest('.value-editor')) (document.activeElement as HTMLElement).blur();
  void attempt(run);
}

export function installShortcuts(): void {
  const onKeyDown = (event: KeyboardEvent): void => {
    const target = event.target as Element;
    if (isOverlayOpen()) return;
    const shortcut = shortcutOf(event);
    if (target.matches('input, textarea') && TEXT_KEYS.test(shortcut)) return;
    // The LDIF editor has its own keys for finding, moving and undoing.
    if (target.matches('.text-editor') && (TEXT_KEYS.test(shortcut) || /^(Mod\+[FG]|Alt\+Arrow.*)$/.test(shortcut)))
      return;
    const command = allCommands().find((each) => each.shortcut === shortcut);
    const run = command?.isForLists && !listSelections.has(target) ? undefined : command?.bind(currentContext());
    if (!run) return;
    event.preventDefault();
    event.stopPropagation();
    runCommand(run);
  };
  // Captured, because react-aria's controls stop the keys they see.
  window.addEventListener('keydown', onKeyDown, true);
}
