import { onTestFinished } from 'vitest';
import { ADMIN } from '../../e2e/servers/slapd-config.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { openDirectory } from './open-directory.ts';

export async function open(url, settings = {}, observer = {}) {
  const directory = await openDirectory(
    { url, startTls: false, version: 3, bindDn: ADMIN.dn, password: ADMIN.password, ...settings },
    observer,
  );
  onTestFinished(() => directory.close());
  return directory;
}

export async function collect(directory, base, { filter = '(objectClass=*)', ...query } = {}) {
  const entries = [];
  const sink = (batch) => void entries.push(...batch.map((found) => found.decode()));
  const outcome = await directory.search(
    { base, scope: 'sub', attributes: [], filter: parseFilter(filter), ...query },
    sink,
  );
  return { ...outcome, entries, dns: entries.map(({ dn }) => dn) };
}

export const failureOf = (promise) =>
  promise.then(
    () => 'it succeeded',
    (error) => error.problem ?? error,
  );

/** Ends a server, relay or scripted server with the test. */
export async function forThisTest(starting) {
  const started = await starting;
  onTestFinished(() => (started.stop ?? started.close)());
  return started;
}
