import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { toProblem } from '../../shared/problem.ts';
import { addChangeCommands } from './change-commands.ts';
import { Exit, fail } from './exit-status.ts';
import { addFileCommands } from './file-commands.ts';
import { addModelCommand } from './model-command.ts';
import { addOpenCommand } from './open-command.ts';
import { addSchemaCommand } from './schema-command.ts';
import { addSearchCommand } from './search-command.ts';

// A reader that has left must not end an apply halfway. Where output is the work, Output reports its errors.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const program = new Command('lkup')
  .description('Browse and edit LDAP directories. With no command, opens the app.')
  .version(manifest.version)
  .enablePositionalOptions()
  .exitOverride();

addOpenCommand(program, import.meta.dirname);
addSearchCommand(program);
addSchemaCommand(program);
addChangeCommands(program);
addFileCommands(program);
addModelCommand(program);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? Exit.done : Exit.badInput;
  else process.exitCode = fail(toProblem(error));
});
