import { BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';
import type { DesktopEvents, NativeMenu } from '../../shared/api/desktop.ts';

type Choose = (chosen: DesktopEvents['menuChosen']) => void;
type Item = MenuItemConstructorOptions;

const IS_MAC = process.platform === 'darwin';
/** What only the shell can do, at the end of the page's menu of that name. */
const ROLES: Record<string, Item[]> = {
  File: [{ role: IS_MAC ? 'close' : 'quit' }],
  View: [{ role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'togglefullscreen' }],
};
const UNTIL_THE_PAGE_LOADS = Object.keys(ROLES).map((label) => ({ label, groups: [] }));

/** Chromium lets a page copy, or ask for a file, only just after a gesture in it. A native menu is outside it. */
async function passOnGesture(): Promise<void> {
  await BrowserWindow.getAllWindows()[0]?.webContents.executeJavaScript('0', true);
}

function menuOf({ label: menu, groups }: NativeMenu, choose?: Choose): Item {
  const items = groups.map((group) =>
    group.map(
      ({ label, shortcut, isEnabled }): Item => ({
        // A single & would mark a mnemonic.
        label: label.replaceAll('&', '&&'),
        enabled: isEnabled,
        accelerator: shortcut?.replace('Mod', 'CmdOrCtrl').replace('Arrow', ''),
        // The page handles the keys. macOS ignores this, but offers the menu only the keys that the page leaves.
        registerAccelerator: false,
        click: () => void passOnGesture().then(() => choose?.({ menu, label })),
      }),
    ),
  );
  const filled = [...items, ROLES[menu] ?? []].filter((group) => group.length > 0);
  return { label: menu, submenu: filled.flatMap((group): Item[] => [{ type: 'separator' }, ...group]).slice(1) };
}

/** On macOS, copy and paste work only through the Edit menu's roles. */
export function showMenus(menus: NativeMenu[] = UNTIL_THE_PAGE_LOADS, choose?: Choose): void {
  const template = menus.map((menu) => menuOf(menu, choose));
  template.splice(1, 0, { role: 'editMenu' });
  if (IS_MAC) {
    template.unshift({ role: 'appMenu' });
    template.splice(-1, 0, { role: 'windowMenu' });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
