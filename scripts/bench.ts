import { cpus, totalmem } from 'node:os';
import { benchGroup, benchLoad, benchTree } from '../e2e/bench/browsing.ts';
import { RUNS } from '../e2e/bench/measure.ts';
import { benchDiff, benchSearch } from '../e2e/bench/reading.ts';
import { benchLaunch, benchReview, benchSchema } from '../e2e/bench/window.ts';
import { Workbench } from '../e2e/bench/workbench.ts';
import { benchApply, benchDistantApply } from '../e2e/bench/writing.ts';
import { npm } from './run.js';
import { requireSystemPackages } from './system-packages.js';

const BENCHMARKS = {
  search: benchSearch,
  tree: benchTree,
  load: benchLoad,
  group: benchGroup,
  apply: benchApply,
  distant: benchDistantApply,
  diff: benchDiff,
  review: benchReview,
  schema: benchSchema,
  launch: benchLaunch,
};

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose among: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
requireSystemPackages('slapd', 'ldap-utils', 'openssl', 'chromium');
npm('run', 'build');
console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}. Median of ${RUNS}.\n`,
);
console.log('| Work | lkup | Baseline | Target | |\n|---|---|---|---|---|');
const bench = new Workbench();
try {
  for (const [name, run] of Object.entries(BENCHMARKS))
    if (chosen.length === 0 || chosen.includes(name)) await run(bench);
} finally {
  await bench.close();
}
