import type { Command } from '../app/command.ts';

export const savedCommands = {} satisfies Record<string, Command>;
