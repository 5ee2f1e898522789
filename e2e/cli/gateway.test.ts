import { expect, test } from 'vitest';
import { forThisTest } from '../../electron/directory/directory.test-support.ts';
import { scratchFolder } from '../../electron/session.test-support.ts';
import { startGateway } from '../servers/gateway.ts';
import { ASA, GROUPS } from '../servers/names.ts';
import { startOpenLdap } from '../servers/openldap.ts';
import { AS_ADMIN, lkup } from './lkup.test-support.ts';

test('a DSML gateway is a source for search, diff, apply and undo', async () => {
  const server = await forThisTest(startOpenLdap());
  const { url } = await forThisTest(startGateway(server.url));
  const home = scratchFolder();
  const run = (args, input) => lkup([...args, ...AS_ADMIN], home, input);
  // Only its owner can search by a password, so this tells whom the server takes us for.
  expect(await run(['search', url, '(userPassword=*)', '1.1', '--proxy-as', `dn:${ASA}`])).toEqual({
    status: 0,
    stdout: `version: 1\n\ndn: ${ASA}\n\n`,
    stderr: '',
  });
  expect(await run(['search', url, '-ZZ'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no StartTLS'),
  });
  expect(await run(['diff', url, server.url, '-b', GROUPS])).toMatchObject({ status: 0 });

  const ldif = `dn: ${ASA}\nchangetype: modify\nreplace: title\ntitle: Chief\n`;
  const titles = [];
  for (const args of [
    ['apply', url, '-', '--dry-run'],
    ['apply', url, '-'],
    ['undo', url],
  ]) {
    expect(await run(args, ldif)).toMatchObject({ status: 0 });
    titles.push(...server.tools.texts(ASA, 'title'));
  }
  expect(titles).toEqual(['Engineer', 'Chief', 'Engineer']);
});
