import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import path from 'node:path';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { forThisTest } from '../directory/directory.test-support.ts';
import { scratchFolder } from '../session.test-support.ts';
import { serveBrowser } from './browser-host.ts';

async function serve() {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'index.html'), 'page');
  return new URL((await forThisTest(serveBrowser({ port: 0, home: folder, rendererFolder: folder }))).url);
}

async function fetchPage(url, headers) {
  const [response] = await once(get(url, { headers }), 'response');
  return response.resume();
}

function upgrade(url, options) {
  const socket = new WebSocket(url, options);
  return once(socket, 'open').then(
    () => socket.close() ?? 'open',
    () => 'refused',
  );
}

test('serves the page only with the token, under a loopback name', async () => {
  const url = await serve();
  expect([url.hostname, url.pathname.length]).toEqual(['127.0.0.1', 34]);
  expect((await fetchPage(url)).headers['content-security-policy']).toContain("default-src 'none'");
  const statuses = [
    await fetchPage(url),
    await fetchPage(url, { host: 'localhost:9999' }),
    await fetchPage(url.origin),
    await fetchPage(`${url.origin}/${'x'.repeat(32)}/`),
    await fetchPage(url, { host: 'rebound.example' }),
    await fetchPage(url, { origin: 'http://other.example' }),
  ].map(({ statusCode }) => statusCode);
  expect(statuses).toEqual([200, 200, 403, 403, 403, 403]);
});

test('opens the API only to its own page', async () => {
  const { href, origin } = await serve();
  expect([
    await upgrade(`${href}api`, { origin }),
    await upgrade(`${href}api`, {}),
    await upgrade(`${href}api`, { origin: 'http://127.0.0.1:1' }),
    await upgrade(`${origin}/api`, { origin }),
  ]).toEqual(['open', 'refused', 'refused', 'refused']);
});

test('outlives a message that is not one', async () => {
  const url = await serve();
  const socket = new WebSocket(`${url.href}api`, { origin: url.origin });
  await once(socket, 'open');
  for (const bytes of [[0xc1], [0xc0], [0x01], []]) socket.send(Buffer.from(bytes));
  socket.close();
  await once(socket, 'close');
  expect((await fetchPage(url)).statusCode).toBe(200);
});
