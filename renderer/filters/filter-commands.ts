import { Funnel, ListChecks } from 'lucide-react';
import { type Command, onServer } from '../app/command.ts';
import { onDemand } from '../app/dialogs.ts';
import { chooseReadySearch } from './ready-searches.tsx';

export const showFilterBuilder = onDemand(async () => (await import('./filter-builder.tsx')).showFilterBuilder);

export const filterCommands = {
  build: { label: 'Filter builder…', icon: Funnel, shortcut: 'Mod+Shift+F', bind: onServer(showFilterBuilder) },
  ready: { label: 'Ready searches…', icon: ListChecks, bind: onServer(chooseReadySearch) },
} satisfies Record<string, Command>;
