import type { Command } from '../app/command.ts';

export const photoCommands = {} satisfies Record<string, Command>;
