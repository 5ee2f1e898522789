import type { Command } from '../app/command.ts';

export const filterCommands = {} satisfies Record<string, Command>;
