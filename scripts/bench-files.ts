import { spawnSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { crowd } from '../e2e/servers/crowd.ts';
import { formatLdifEntry } from '../shared/formats/ldif-writer.ts';
import { npm } from './run.js';

const CLI = path.join(import.meta.dirname, '..', 'dist', 'cli.js');
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function timed(program: string, args: string[]): { seconds: number; stderr: string } {
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stderr };
}

function* ldifOf(size: number): Generator<string> {
  for (const entry of crowd(size)) yield formatLdifEntry(entry);
}

npm('run', 'build');
const folder = mkdtempSync(path.join(tmpdir(), 'lkup-bench-'));
const file = (format: string): string => path.join(folder, `crowd.${format}`);
try {
  for (const size of [100_000, 1_000_000]) {
    await pipeline(ldifOf(size), createWriteStream(file('ldif')));
    // With -n it parses the file and contacts no server.
    const baseline = timed('ldapadd', ['-n', '-f', file('ldif')]).seconds;
    console.log(`${size} entries; ldapadd -n takes ${baseline.toFixed(2)} s`);
    const tasks: [string, string[]][] = ['json', 'csv', 'dsml2'].flatMap((format): [string, string[]][] => [
      [`LDIF to ${format}`, ['convert', file('ldif'), '--format', format, '-o', file(format)]],
      [`${format} to LDIF`, ['convert', file(format)]],
    ]);
    if (size === 100_000) tasks.push(['open and search', ['search', file('ldif'), '(uid=user7)']]);
    for (const [name, args] of tasks) {
      const { seconds, stderr } = timed(process.execPath, ['--import', REPORT_PEAK, CLI, ...args]);
      console.log(
        `  ${name}: ${seconds.toFixed(1)} s, ${(seconds / baseline).toFixed(0)} x, ${Math.round(Number(stderr) / 1024)} MiB`,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
