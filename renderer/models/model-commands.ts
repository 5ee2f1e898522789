import { FileCode } from 'lucide-react';
import { type Command, onServer } from '../app/command.ts';
import { onDemand } from '../app/dialogs.ts';
import { activePlace, workspaceOf } from '../app/workspace-store.ts';

export const askForModel = onDemand(async () => (await import('./model-dialog.tsx')).askForModel);

export const modelCommands = {
  generate: {
    label: 'Generate TypeScript model…',
    icon: FileCode,
    bind: onServer((id) => {
      const place = activePlace(workspaceOf(id));
      const isClass = place?.kind === 'definition' && place.schemaKind === 'objectClasses';
      return askForModel(id, isClass ? { classes: [place.reference], schemaDn: place.schemaDn } : { classes: [] });
    }),
  },
} satisfies Record<string, Command>;
