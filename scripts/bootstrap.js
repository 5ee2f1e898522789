// Installs what is missing, then runs a TypeScript script of this folder on the project's own Node.
import path from 'node:path';
import { installPackages, run } from './run.js';

const [script = '', ...args] = process.argv.slice(2);
const node = installPackages();
// Ctrl+C reaches the script too; this process waits while it cleans up.
process.on('SIGINT', () => undefined);
run(node, [path.join(import.meta.dirname, script), ...args]);
