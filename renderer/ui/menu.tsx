import { ChevronRight, type LucideIcon } from 'lucide-react';
import { Fragment, type ReactElement, type ReactNode, useRef } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover, Separator, SubmenuTrigger } from 'react-aria-components';
import { create } from 'zustand';
import { attempt } from './toasts.tsx';

export interface MenuEntry {
  id?: string;
  label: string;
  icon?: LucideIcon;
  /** A shortcut, or a note. */
  detail?: ReactNode;
  run(): unknown;
}

interface Submenu extends Omit<MenuEntry, 'run'> {
  entries: MenuEntry[];
}

/** Groups of entries, with a line between them. */
export type MenuGroups = (MenuEntry | Submenu)[][];

const useContextMenu = create<{ open?: { left: number; top: number; groups: MenuGroups } }>(() => ({}));
const closeContextMenu = (): void => useContextMenu.setState({ open: undefined });

function choose({ run }: MenuEntry): void {
  // It has no trigger, through which react-aria would close it.
  closeContextMenu();
  void attempt(run);
}

function menuItem(entry: MenuEntry | Submenu): ReactElement {
  const { id, label, icon: Icon, detail } = entry;
  const item = (
    <MenuItem
      key={id ?? label}
      className="menu-item"
      textValue={label}
      onAction={'run' in entry ? () => choose(entry) : undefined}
    >
      {Icon && <Icon />}
      <span className="grow clip">{label}</span>
      {'run' in entry ? detail : <ChevronRight />}
    </MenuItem>
  );
  if ('run' in entry) return item;
  return (
    <SubmenuTrigger key={id ?? label}>
      {item}
      <Popover className="popover" offset={2} crossOffset={-5}>
        <Menu className="menu">{entry.entries.map(menuItem)}</Menu>
      </Popover>
    </SubmenuTrigger>
  );
}

export function MenuList({ groups, label }: { groups: MenuGroups; label: string }): ReactElement {
  return (
    <Menu
      className="menu"
      aria-label={label}
      autoFocus="first"
      renderEmptyState={() => <div className="menu-item quiet">Nothing matches.</div>}
    >
      {groups
        .filter((group) => group.length > 0)
        .map((group, index) => (
          <Fragment key={group[0]?.id ?? group[0]?.label}>
            {index > 0 && <Separator className="menu-separator" />}
            {group.map(menuItem)}
          </Fragment>
        ))}
    </Menu>
  );
}

interface MenuButtonProps {
  label: string;
  /** Called only when the menu opens. */
  groups(): MenuGroups;
  placement?: 'bottom start' | 'bottom end';
  /** The button. */
  children: ReactNode;
}

const LazyMenuList = ({ groups, label }: Omit<MenuButtonProps, 'children'>): ReactElement => (
  <MenuList groups={groups()} label={label} />
);

export function MenuButton({ children, placement = 'bottom end', ...menu }: MenuButtonProps): ReactElement {
  return (
    <MenuTrigger>
      {children}
      <Popover className="popover" placement={placement} offset={4}>
        <LazyMenuList {...menu} />
      </Popover>
    </MenuTrigger>
  );
}

export function showContextMenu(left: number, top: number, groups: MenuGroups): void {
  useContextMenu.setState({ open: { left, top, groups } });
}

export function ContextMenu(): ReactElement | null {
  const { open } = useContextMenu();
  const anchor = useRef<HTMLDivElement>(null);
  if (!open) return null;
  return (
    <>
      <div ref={anchor} className="menu-anchor" style={{ left: open.left, top: open.top }} />
      <Popover
        className="popover"
        aria-label="Actions"
        triggerRef={anchor}
        isOpen
        onOpenChange={closeContextMenu}
        placement="end top"
        offset={0}
      >
        <MenuList groups={open.groups} label="Actions" />
      </Popover>
    </>
  );
}
