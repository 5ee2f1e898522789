import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Selection } from '../../shared/api/changes.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import { accountCommands } from '../accounts/account-commands.ts';
import { changeCommands } from '../changes/change-commands.ts';
import { connectionCommands } from '../connections/connection-commands.ts';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { deletedObjectCommands, holdsDeletedObjects } from '../deleted-objects/deleted-object-commands.ts';
import { entryCommands } from '../entry/entry-commands.ts';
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
import { navigationCommands } from './navigation-commands.ts';
import { listSelections } from './use-selection.ts';
import { activePlace, workspaceOf } from './workspace-store.ts';

/** The one registry behind menus, context menus, shortcuts and the palette. A function, as features import this file. */
export const allCommands = (): Command[] =>
  [
    entryCommands,
    changeCommands,
    newCommands(useConnections.getState().activeId),
    listCommands(useConnections.getState().activeId),
    typeCommands,
    accountCommands,
    groupCommands,
    deletedObjectCommands,
    fileCommands,
    navigationCommands,
    schemaCommands,
    modelCommands,
    filterCommands,
    photoCommands,
    watchCommands,
    savedCommands,
    connectionCommands,
    profileImportCommands,
  ].flatMap(Object.values<Command>);

export function currentContext(): CommandContext {
  const connectionId = useConnections.getState().activeId;
  const place = connectionId === undefined ? undefined : activePlace(workspaceOf(connectionId));
  const list = document.activeElement;
  if (list && listSelections.has(list)) return contextOf(connectionId, listSelections.get(list));
  return { connectionId, dn: place?.kind === 'entry' ? place.dn : undefined };
}

function contextOf(connectionId: string | undefined, selection: Selection | undefined): CommandContext {
  return selection && 'dns' in selection && selection.dns.length === 1
    ? { connectionId, dn: selection.dns[0] }
    : { connectionId, selection };
}

export const IS_MAC = /Mac/.test(navigator.platform);

export function Shortcut({ keys }: { keys: string | undefined }): ReactElement | null {
  const text = keys
    ?.replace('Mod', IS_MAC ? '⌘' : 'Ctrl')
    .replace('ArrowLeft', '←')
    .replace('ArrowRight', '→');
  return text ? <kbd aria-hidden>{text.replaceAll('+', ' ')}</kbd> : null;
}

export function menuEntries(commands: Command[], context: CommandContext): MenuEntry[] {
  return commands.flatMap(({ label, icon, shortcut, bind }) => {
    const run = bind(context);
    return run ? { label, icon, run, detail: <Shortcut keys={shortcut} /> } : [];
  });
}

export function selectionMenu(connectionId: string, selection: Selection): MenuGroups {
  const context = contextOf(connectionId, selection);
  const { openInTab, showInTree, searchHere, copyDn, copyLdif, rename, refresh } = entryCommands;
  const { newEntry, newLike, bulkEdit, cut, copy, paste, moveTo, copyTo, remove } = changeCommands;
  const { editAsLdif, exportEntries, importFile, compare } = fileCommands;
  const { listDeleted, restore } = deletedObjectCommands;
  if (holdsDeletedObjects(selection))
    return [[restore], [openInTab, copyDn, exportEntries]].map((group) => menuEntries(group, context));
  const isRoot = findConnection(connectionId)?.roots.some((root) => sameDn(root, context.dn ?? ''));
  const typed = context.dn === undefined ? [] : menuEntries(newCommands(connectionId, context.dn), context);
  const groups: MenuGroups = [
    [openInTab, showInTree, searchHere, ...(isRoot ? [listDeleted] : []), refresh],
    context.selection ? [bulkEdit] : [newEntry, newLike],
    [rename, moveTo, copyTo, remove],
    [accountCommands.resetPassword, accountCommands.changeState, ...Object.values<Command>(groupCommands)],
    [cut, copy, paste, copyDn, copyLdif],
    [editAsLdif, exportEntries, importFile, compare, typeCommands.fromEntry],
  ].map((group) => menuEntries(group, context));
  if (typed.length > 0) groups[1]?.unshift({ label: 'New', icon: Plus, entries: typed });
  return groups;
}
