import type { Command } from '../app/command.ts';

export const modelCommands = {} satisfies Record<string, Command>;
