// Installs what is missing, then runs a TypeScript script of this folder on the project's own Node.
import path from 'node:path';
import { installPackages, OWN_NODE, run } from './run.js';

const [script = '', ...args] = process.argv.slice(2);
installPackages();
// Ctrl+C reaches the script too; this process waits while it cleans up.
process.on('SIGINT', () => undefined);
run(OWN_NODE, [path.join(import.meta.dirname, script), ...args]);
