import { FileText, FolderClosed, type LucideIcon, Shapes, Table2, Upload, User, Users } from 'lucide-react';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { formFields } from '../../shared/entry-types/type-values.ts';
import { GROUP_KINDS } from '../../shared/groups/group-kinds.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { type Command, onEntry, onServer, writing } from '../app/command.ts';
import { askForTypedEntry, askToImportTypes, makeTypeFromClasses, makeTypeFromEntry } from '../app/dialogs.ts';
import { activePlace, workspaceOf } from '../app/workspace-store.ts';
import { chooseFileToRead } from '../files/choose-file.tsx';
import { openSearch } from '../search/search-store.ts';
import { placedType, showType, typesOf } from './type-store.ts';

export function iconOf({ hasPassword, classes, namingAttribute }: EntryType): LucideIcon {
  if (GROUP_KINDS.some(({ className }) => classes.includes(className))) return Users;
  return hasPassword ? User : namingAttribute === 'ou' ? FolderClosed : FileText;
}

export function listAll(connectionId: string, type: EntryType): Promise<void> {
  const fields = formFields(type);
  const request = {
    base: type.listBase ?? type.base,
    scope: 'sub',
    filter: formatFilter(typeFilter(type)),
    attributes: fields.map(({ attribute }) => attribute),
    sizeLimit: 0,
    timeLimit: 0,
    aliases: 'never',
  } as const;
  const labels = new Map(fields.map(({ attribute, label }) => [attribute.toLowerCase(), label]));
  return openSearch(connectionId, request, `All ${type.plural}`, labels);
}

/** `clicked` is the entry whose menu was opened. */
export const newCommands = (connectionId?: string, clicked?: string): Command[] =>
  typesOf(connectionId).map((type) => ({
    label: clicked === undefined ? `New ${type.name}…` : `${type.name}…`,
    icon: iconOf(type),
    bind: writing(onServer(async (id) => askForTypedEntry(id, await placedType(id, type), clicked))),
  }));

export const listCommands = (connectionId?: string): Command[] =>
  typesOf(connectionId).map((type) => ({
    label: `All ${type.plural}`,
    icon: Table2,
    bind: onServer((id) => listAll(id, type)),
  }));

export async function importTypes(connectionId: string): Promise<void> {
  const file = await chooseFileToRead();
  if (file) await askToImportTypes(connectionId, file);
}

/** The class that the schema explorer shows. */
function shownClasses(connectionId: string): string[] {
  const place = activePlace(workspaceOf(connectionId));
  if (place?.kind === 'hierarchy') return place.className ? [place.className] : [];
  return place?.kind === 'definition' && place.schemaKind === 'objectClasses' ? [place.reference] : [];
}

export const typeCommands = {
  show: { label: 'Entry types', icon: Shapes, bind: onServer((id) => showType(id)) },
  fromEntry: {
    label: 'Make an entry type from this…',
    icon: Shapes,
    bind: onEntry((id, dn) => makeTypeFromEntry(id, dn)),
  },
  fromClasses: {
    label: 'Make an entry type from classes…',
    icon: Shapes,
    bind: onServer((id) => makeTypeFromClasses(id, shownClasses(id))),
  },
  importFile: { label: 'Import entry types…', icon: Upload, bind: onServer(importTypes) },
} satisfies Record<string, Command>;
