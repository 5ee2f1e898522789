import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { lkup } from '../cli/lkup.test-support.ts';

export const ROOT = path.join(import.meta.dirname, '../..');
export const run = promisify(execFile);

const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  isolatedModules: true,
  skipLibCheck: true,
  target: 'es2022',
  lib: ['es2022'],
  module: 'nodenext',
  rootDir: '.',
  outDir: 'dist',
};

/** A user's project outside the checkout, with only ldapts and Node's types installed. It lasts for the suite. */
export function userProject() {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-model-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const at = (name) => path.join(folder, name);
  mkdirSync(at('node_modules/@types'), { recursive: true });
  for (const name of ['node_modules/ldapts', 'node_modules/@types/node'])
    symlinkSync(path.join(ROOT, name), at(name), 'junction');
  const project = {
    at,
    read: (name) => readFileSync(at(name), 'utf8'),
    write(name, text) {
      mkdirSync(path.dirname(at(name)), { recursive: true });
      writeFileSync(at(name), text);
    },
    edit: (name, from, to) => project.write(name, project.read(name).replace(from, to)),
    generate: (source, args, output = 'models') => lkup(['model', source, ...args, '-o', at(output)], at('.home')),
    /** What tsc prints: nothing, if all is well. */
    async compile(include, options = {}) {
      project.write('tsconfig.json', JSON.stringify({ compilerOptions: { ...STRICTEST, ...options }, include }));
      const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
      return (await run(process.execPath, [tsc, '-p', folder]).catch((error) => ({ stdout: error.stdout || error })))
        .stdout;
    },
    /** By Node itself, not by the test runner. */
    load: (name) => createRequire(at('package.json'))(at(name)),
  };
  project.write('package.json', '{ "type": "module" }');
  return project;
}
