import type { Command } from '../app/command.ts';

export const watchCommands = {} satisfies Record<string, Command>;
