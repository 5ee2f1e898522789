import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { DIST } from '../pages/hosts.ts';
import { ADMIN } from '../servers/slapd-config.ts';

export const RUNS = Number(process.env.LKUP_BENCH_RUNS ?? 3);
export const SIGN_IN = ['-D', ADMIN.dn, '-w', ADMIN.password];

export type Figures = Record<string, number>;

/** The median of each figure. `run` takes the baseline and lkup in turn, so that both meet the same machine. */
export async function medians<Result extends Figures>(run: () => Promise<Result>): Promise<Result> {
  const runs: Result[] = [];
  for (let count = 0; count < RUNS; count++) runs.push(await run());
  const median = (name: string): number => runs.map((each) => each[name] ?? 0).sort((a, b) => a - b)[RUNS >> 1] ?? 0;
  return Object.fromEntries(Object.keys(runs[0] ?? {}).map((name) => [name, median(name)])) as Result;
}

const milliseconds = (value: number): string =>
  value < 1000 ? `${Math.round(value)} ms` : `${(value / 1000).toFixed(2)} s`;

function printRow(work: string, figure: string, baseline: string, target: string, isMet: boolean): void {
  console.log(`| ${work} | ${figure} | ${baseline} | ${target} | ${isMet ? 'met' : '**missed**'} |`);
}

export function reportRatio(work: string, ms: number, baseline: [string, number], most: number, extraMs = 0): void {
  const [name, baselineMs] = baseline;
  const figure = `${milliseconds(ms)}, ${(ms / baselineMs).toFixed(2)}x`;
  const target = `${most}x${extraMs ? ` + ${extraMs} ms` : ''}`;
  printRow(work, figure, `${name}: ${milliseconds(baselineMs)}`, target, ms <= most * baselineMs + extraMs);
}

export function reportLimit(work: string, value: number, most: number, unit: 'ms' | 'MiB'): void {
  // The browser reports only tasks of 50 ms and more.
  const figure = value === 0 ? 'under 50 ms' : `${Math.round(value)} ${unit}`;
  printRow(work, figure, '', `${most} ${unit}`, value <= most);
}

export interface Run {
  ms: number;
  stderr: string;
}

/** Standard output goes to a file, as it would for an export. */
export async function timed(program: string, args: string[], output: string, env = {}, status = 0): Promise<Run> {
  const descriptor = openSync(output, 'w');
  const start = performance.now();
  const child = spawn(program, args, {
    stdio: ['ignore', descriptor, 'pipe'],
    env: { ...process.env, LDAPNOINIT: '1', ...env },
  });
  let stderr = '';
  child.stderr?.on('data', (chunk) => {
    stderr += chunk;
  });
  const [actual] = await once(child, 'close');
  const ms = performance.now() - start;
  closeSync(descriptor);
  if (actual !== status) throw new Error(`${program} ${args.join(' ')} ended with ${actual}: ${stderr}`);
  return { ms, stderr };
}

export const ldapTool = (tool: string, url: string, args: string[], output: string): Promise<Run> =>
  timed(tool, ['-x', '-H', url, ...SIGN_IN, ...args], output);

// Not maxRSS, which on Linux starts from the size of the parent process.
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(
  `import { readFileSync } from 'node:fs';
  process.on('exit', () => console.error(/VmHWM:\\s+(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]));`,
)}`;

/** The whole process, with its peak memory. */
export async function lkup(args: string[], output: string, home: string, status = 0): Promise<Run & { mib: number }> {
  const words = ['--import', REPORT_PEAK, path.join(DIST, 'cli.js'), ...args];
  const run = await timed(process.execPath, words, output, { LKUP_HOME: home }, status);
  return { ...run, mib: Number(run.stderr.trim().split('\n').at(-1)) / 1024 };
}

/** A figure for work that was not done would be worthless. */
export function checkCount(file: string, text: string, expected: number): void {
  const content = readFileSync(file);
  let count = 0;
  for (let at = content.indexOf(text); at >= 0; at = content.indexOf(text, at + 1)) count++;
  if (count !== expected) throw new Error(`${file} holds "${text}" ${count} times, not ${expected}.`);
}
