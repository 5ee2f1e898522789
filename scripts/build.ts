import { chmodSync } from 'node:fs';
import path from 'node:path';
import { buildAll, DIST } from './bundles.ts';

await buildAll();
chmodSync(path.join(DIST, 'cli.js'), 0o755);
