import { Clipboard, Ellipsis, KeyRound, type LucideIcon, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Selection } from '../../shared/api/changes.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import type { EntryKind } from '../../shared/ldap/entry-kind.ts';
import { accountCommands } from '../accounts/account-commands.ts';
import { changeCommands } from '../changes/change-commands.ts';
import { connectionCommands } from '../connections/connection-commands.ts';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { deletedObjectCommands, holdsDeletedObjects } from '../deleted-objects/deleted-object-commands.ts';
import { entryCommands } from '../entry/entry-commands.ts';
import { useShownEntries } from '../entry/entry-store.ts';
import { listCommands, newCommands, typeCommands } from '../entry-types/type-commands.ts';
import { fileCommands } from '../files/file-commands.ts';
import { filterCommands } from '../filters/filter-commands.ts';
import { groupCommands } from '../groups/group-commands.ts';
import { modelCommands } from '../models/model-commands.ts';
import { photoCommands } from '../photos/photo-commands.ts';
import { profileImportCommands } from '../profile-import/profile-import-commands.ts';
import { savedCommands } from '../saved/saved-commands.ts';
import { schemaCommands } from '../schema/schema-commands.ts';
import type { MenuEntry, MenuGroups } from '../ui/menu.tsx';
import { watchCommands } from '../watch/watch-commands.ts';
import type { Command, CommandContext } from './command.ts';
import { helpCommands, navigationCommands, viewCommands } from './navigation-commands.ts';
import { searchCommands } from './search-commands.ts';
import { listSelections } from './use-selection.ts';
import { activePlace, workspaceOf } from './workspace-store.ts';

/** The one registry behind menus, context menus, shortcuts and the palette. A function, as features import this file. */
export function commandMenus(): { label: string; groups: Command[][] }[] {
  const { activeId } = useConnections.getState();
  const { apply, preview, discard, back, forward, history, log, ...editCommands } = changeCommands;
  const { bookmark, showSaved, moveSidePane, ...savedSearchCommands } = savedCommands;
  const menus: Record<string, (Command[] | Record<string, Command>)[]> = {
    File: [fileCommands],
    Server: [connectionCommands, profileImportCommands, deletedObjectCommands, watchCommands],
    Entry: [{ ...entryCommands, bookmark }, editCommands, accountCommands, groupCommands, photoCommands],
    Types: [newCommands(activeId), listCommands(activeId), typeCommands],
    Search: [searchCommands, filterCommands, savedSearchCommands],
    Changes: [
      { apply, preview, discard },
      { back, forward },
      { history, log },
    ],
    Schema: [schemaCommands, modelCommands],
    Go: [navigationCommands],
    View: [{ showSaved, ...viewCommands, moveSidePane }],
    Help: [helpCommands],
  };
  return Object.entries(menus).map(([label, groups]) => ({ label, groups: groups.map(Object.values<Command>) }));
}

export const allCommands = (): Command[] => commandMenus().flatMap(({ groups }) => groups.flat());

export function currentContext(): CommandContext {
  const connectionId = useConnections.getState().activeId;
  const place = connectionId === undefined ? undefined : activePlace(workspaceOf(connectionId));
  const list = document.activeElement;
  if (list && listSelections.has(list)) return contextOf(connectionId, listSelections.get(list));
  return contextOf(connectionId, place?.kind === 'entry' ? { dns: [place.dn] } : undefined);
}

function kindInTab(connectionId: string, dn: string | undefined): EntryKind | undefined {
  const tab = workspaceOf(connectionId).tabs.find(({ place }) => place.kind === 'entry' && place.dn === dn);
  return useShownEntries.getState()[tab?.id ?? '']?.kind;
}

function contextOf(
  connectionId: string | undefined,
  selection: Selection | undefined,
  kind?: EntryKind,
): CommandContext {
  if (!selection || !('dns' in selection) || selection.dns.length !== 1) return { connectionId, selection };
  const [dn] = selection.dns;
  return { connectionId, dn, kind: kind ?? kindInTab(connectionId ?? '', dn) };
}

export const IS_MAC = /Mac/.test(navigator.platform);

const KEY_LABELS: Record<string, string> = {
  Mod: IS_MAC ? '⌘' : 'Ctrl',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
};

export const keysLabel = (keys: string): string =>
  keys
    .split('+')
    .map((key) => KEY_LABELS[key] ?? key)
    .join(' ');

export function Shortcut({ keys }: { keys: string | undefined }): ReactElement | null {
  return keys ? <kbd aria-hidden>{keysLabel(keys)}</kbd> : null;
}

export function menuEntries(commands: Command[], context: CommandContext): MenuEntry[] {
  return commands.flatMap(({ label, icon, shortcut, bind }) => {
    const run = bind(context);
    return run ? { label, icon, run, detail: <Shortcut keys={shortcut} /> } : [];
  });
}

/** `kind` is that of the row that was clicked. */
export function selectionMenu(connectionId: string, selection: Selection, kind?: EntryKind): MenuGroups {
  const context = contextOf(connectionId, selection, kind);
  const entries = (...commands: Command[]): MenuEntry[] => menuEntries(commands, context);
  const submenu = (label: string, icon: LucideIcon, ...commands: Command[]): MenuGroups[number] => {
    const inside = entries(...commands);
    return inside.length > 1 ? [{ label, icon, entries: inside }] : inside;
  };
  const { openInTab, showInTree, searchHere, copyDn, copyLdif, copyUrl, rename, refresh } = entryCommands;
  const { newEntry, newLike, bulkEdit, cut, copy, paste, moveTo, copyTo, remove } = changeCommands;
  const { editAsLdif, exportEntries, importFile, compare } = fileCommands;
  const { listDeleted, restore } = deletedObjectCommands;
  const { membership, referrers } = groupCommands;
  if (holdsDeletedObjects(selection)) return [entries(restore), entries(openInTab, copyDn, exportEntries)];
  const isRoot = findConnection(connectionId)?.roots.some((root) => sameDn(root, context.dn ?? ''));
  const mayHavePhoto = context.kind === 'person';
  return [
    entries(
      openInTab,
      showInTree,
      searchHere,
      savedCommands.bookmark,
      watchCommands.watch,
      ...(isRoot ? [listDeleted] : []),
      refresh,
    ),
    [
      ...(context.dn === undefined
        ? entries(bulkEdit)
        : submenu('New', Plus, ...newCommands(connectionId, context.dn), newEntry, newLike)),
      ...entries(rename, moveTo, remove),
    ],
    [...submenu('Account', KeyRound, ...Object.values<Command>(accountCommands)), ...entries(membership)],
    [
      ...entries(copyDn),
      ...submenu('Clipboard', Clipboard, cut, copy, paste, copyLdif, copyUrl),
      ...entries(exportEntries, importFile),
      ...submenu(
        'More',
        Ellipsis,
        copyTo,
        editAsLdif,
        compare,
        referrers,
        ...(mayHavePhoto ? [photoCommands.setPhoto] : []),
        photoCommands.photosBelow,
        typeCommands.fromEntry,
      ),
    ],
  ];
}
