import { buildAll } from './bundles.ts';
import { fetchElectron, launch } from './launcher.ts';

const args = process.argv.slice(2);
await buildAll();
fetchElectron(args);
launch(args);
