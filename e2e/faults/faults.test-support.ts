import { execFileSync } from 'node:child_process';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { onTestFinished } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { pagedResults } from '../../electron/directory/ldap/controls.ts';
import { entryOf } from '../../electron/sample/company.ts';
import { eventually } from '../../electron/session.test-support.ts';
import { findProgram } from '../servers/programs.js';
import { startScripted } from '../servers/scripted.ts';

export const REQUEST = {
  scope: 'one',
  filter: '(objectClass=*)',
  attributes: ['cn'],
  sizeLimit: 0,
  timeLimit: 0,
  aliases: 'never',
};

/** Runs a search as its tab does, and gives the status with which it ends. */
export async function searched({ call, events }, base, viewId = crypto.randomUUID()) {
  await call.startSearch({ viewId, request: { ...REQUEST, base }, order: { descending: false } });
  const status = () => events.findLast((event) => event.viewId === viewId)?.status;
  await eventually(() => status()?.outcome).toBeDefined();
  return { count: status().count, incomplete: status().outcome.incomplete };
}

/** A server that hides its root DSE, and leaves all other searches to `answer`. */
export const serverThat = (answer) =>
  forThisTest(startScripted((search) => (search.base === 'o=x' ? answer(search) : search.done(50))));

export const withCookie = (cookie) => [pagedResults(0, Buffer.from(cookie))];
export const named = (cn, more) => entryOf(`cn=${cn},o=x`, { cn: `${cn}`, ...more });

export const PRLIMIT = findProgram('prlimit');

/**
 * No file of this process, or of those that it starts, can then grow past `bytes`. As on a disk that fills up,
 * one write is cut short without an error, and the next one fails. Without `bytes`, there is room again.
 */
export function limitFiles(bytes = 'unlimited', pid = process.pid) {
  execFileSync(PRLIMIT, [`--pid=${pid}`, `--fsize=${bytes}:`]);
}

export function fillDisk(bytes) {
  onTestFinished(() => limitFiles());
  limitFiles(bytes);
}

/** The names of the weak references whose targets outlive a full collection. */
export async function survivors(references) {
  setFlagsFromString('--expose-gc');
  // A target is kept until the end of the turn in which it was last looked at.
  await setImmediate();
  runInNewContext('gc')();
  return Object.keys(references).filter((name) => references[name].deref());
}
