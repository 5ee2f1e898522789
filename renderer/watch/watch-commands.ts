import { Radio } from 'lucide-react';
import type { Command } from '../app/command.ts';

export const watchCommands = {
  watch: { label: 'Watch', icon: Radio, bind: () => undefined },
} satisfies Record<string, Command>;
