import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { listenOnLoopback } from './loopback.ts';
import { reservePort } from './ports.ts';

const reserveInAnotherProcess = (from) => {
  const module = JSON.stringify(new URL('ports.ts', import.meta.url));
  const script = `import(${module}).then(({ reservePort }) => reservePort(${from})).then(String).then(console.log)`;
  return Number(execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }));
};

test('a reserved port is given out once, although nothing listens on it', async () => {
  const port = await reservePort();
  await expect(once(net.connect(port, '127.0.0.1'), 'connect')).rejects.toThrow('ECONNREFUSED');
  const others = await Promise.all([reservePort(port), reservePort(port)]);
  const all = [port, ...others, reserveInAnotherProcess(port)];
  expect(new Set(all).size).toBe(4);
  for (const each of all) expect(each).toBeLessThan(32_768);
});

test('a port on which another program listens is passed over', async () => {
  const unguarded = reserveInAnotherProcess();
  const program = net.createServer();
  onTestFinished(() => program.close());
  await listenOnLoopback(program, unguarded);
  expect(await reservePort(unguarded)).not.toBe(unguarded);
});
