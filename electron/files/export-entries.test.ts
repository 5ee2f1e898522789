import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BASE } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { EVERY_ENTRY } from '../../shared/ldap/filter.ts';
import { forThisTest, open } from '../directory/directory.test-support.ts';
import { exportEntries } from './export-entries.ts';
import { scratchFile } from './files.test-support.ts';

const ALL = { base: BASE, scope: 'sub', filter: EVERY_ENTRY, attributes: [] };

test.each(['ldif', 'xlsx'])('an export to %s that is cut short or stopped leaves no file', async (format) => {
  const directory = await open((await forThisTest(startOpenLdap())).url);
  const file = scratchFile('out');
  const stop = new AbortController();
  const work = { signal: stop.signal, report: () => undefined };
  await expect(exportEntries(directory, [{ ...ALL, sizeLimit: 5 }], file, { format }, work)).rejects.toThrow(/limit/i);
  await expect(
    exportEntries(directory, [ALL, ALL], file, { format }, { ...work, report: () => stop.abort() }),
  ).rejects.toThrow(/stopped/i);
  expect(readdirSync(path.dirname(file))).toEqual([]);
});
