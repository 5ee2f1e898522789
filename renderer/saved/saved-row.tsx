import { Ellipsis, type LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../ui/button.tsx';
import { MenuButton, type MenuGroups, showContextMenu } from '../ui/menu.tsx';
import { attempt } from '../ui/toasts.tsx';

interface Props {
  icon: LucideIcon;
  label: string;
  /** Shown when the pointer rests on the row. */
  detail?: string;
  /** A word at the row's end. */
  mark?: string;
  run(): unknown;
  menu?(): MenuGroups;
}

/** A row of a list in the Saved pane. */
export function SavedRow({ icon: Icon, label, detail, mark, run, menu }: Props): ReactElement {
  return (
    <li className="saved-row">
      <button
        type="button"
        className="saved-open line grow"
        title={detail}
        onClick={() => void attempt(run)}
        onContextMenu={(event) => {
          if (!menu) return;
          event.preventDefault();
          showContextMenu(event.clientX, event.clientY, menu());
        }}
      >
        <Icon />
        <span className="grow clip">{label}</span>
        {mark && <span className="mark">{mark}</span>}
      </button>
      {menu && (
        <MenuButton label={label} groups={menu}>
          <IconButton icon={Ellipsis} label={`Actions for ${label}`} />
        </MenuButton>
      )}
    </li>
  );
}
