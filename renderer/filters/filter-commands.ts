import { Funnel, ListChecks } from 'lucide-react';
import { type Command, onServer } from '../app/command.ts';
import { onDemand } from '../app/dialogs.ts';

export const showFilterBuilder = onDemand(async () => (await import('./filter-builder.tsx')).showFilterBuilder);
const chooseReadySearch = onDemand(async () => (await import('./ready-searches.tsx')).chooseReadySearch);

export const filterCommands = {
  build: { label: 'Filter builder…', icon: Funnel, shortcut: 'Mod+Shift+F', bind: onServer(showFilterBuilder) },
  ready: { label: 'Ready searches…', icon: ListChecks, bind: onServer(chooseReadySearch) },
} satisfies Record<string, Command>;
