import { Shapes } from 'lucide-react';
import { type Definition, definitionName } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { makeTypeFromClasses } from '../app/dialogs.ts';
import { askForModel, modelCommands } from '../models/model-commands.ts';
import { type MenuEntry, showContextMenu } from '../ui/menu.tsx';

/** What can be made from a class. Other definitions have none. */
export function classActions(connectionId: string, schema: Schema, definition: Definition | undefined): MenuEntry[] {
  if (definition?.kind !== 'objectClasses') return [];
  const classes = [definitionName(definition)];
  const { label, icon } = modelCommands.generate;
  return [
    { label: 'Make an entry type…', icon: Shapes, run: () => makeTypeFromClasses(connectionId, classes) },
    { label, icon, run: () => askForModel(connectionId, { classes, schemaDn: schema.subentry.dn }) },
  ];
}

export function showClassMenu(actions: MenuEntry[], left: number, top: number): void {
  if (actions.length > 0) showContextMenu(left, top, [actions]);
}
