import { Radio } from 'lucide-react';
import { type Command, onEntry, onServer } from '../app/command.ts';
import { showWatches, startWatch } from './watch-store.ts';

export const watchCommands = {
  watch: { label: 'Watch', icon: Radio, bind: onEntry(startWatch) },
  showWatches: { label: 'Show the watched changes', icon: Radio, bind: onServer(showWatches) },
} satisfies Record<string, Command>;
