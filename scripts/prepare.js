// npm runs this after `npm install` in a checkout, before `npm pack`, and when it installs lkup from a git URL.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { installPackages, isInstalling, OWN_NODE, run } from './run.js';

if (!isInstalling()) {
  if (!existsSync(OWN_NODE)) installPackages();
  run(OWN_NODE, [path.join(import.meta.dirname, 'build.ts')]);
}
