import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const ROOT = path.join(import.meta.dirname, '../..');
const sections = readFileSync(path.join(ROOT, 'docs/architecture.md'), 'utf8').split(/^#+ /m);

/** Those with a file in them: git leaves empty ones behind. */
function foldersIn(top) {
  const files = readdirSync(path.join(ROOT, top), { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  const folders = files.map(({ parentPath }) =>
    path.relative(path.join(ROOT, top), parentPath).replaceAll(path.sep, '/'),
  );
  return [...new Set(folders)].filter((folder) => folder !== '');
}

function foldersNamedFor(top) {
  const section = sections.find(
    (each) => each.startsWith(`\`${top}/\``) || each.split('\n')[0].endsWith(`\`${top}/\``),
  );
  const firstCells = section.match(/^\|[^|]*/gm)?.join('') ?? '';
  return [...firstCells.matchAll(/`([^`]+)\/`/g)].map(([, folder]) => folder);
}

test.each(['shared', 'electron', 'renderer', 'e2e', 'scripts', 'packaging'])(
  'docs/architecture.md names each folder of %s, and no other',
  (top) => expect(foldersNamedFor(top).sort()).toEqual(foldersIn(top).sort()),
);
