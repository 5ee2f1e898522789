import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { inputError } from '../../shared/problem.ts';

import { type Launch, launchEnvironment } from '../launch.ts';
import { homeFolder } from '../storage/home.ts';
import { findElectronBinary, hasDisplay } from './electron-binary.ts';
import { tell } from './exit-status.ts';
import { type ConnectionFlags, resolveSource, withConnectionFlags } from './source.ts';

interface OpenFlags extends ConnectionFlags {
  browser?: boolean;
  port?: number;
  open: boolean;
}

function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port from 0 to 65535 is expected.');
  return Number(text);
}

function onEndSignal(listener: () => void): void {
  process.once('SIGINT', listener).once('SIGTERM', listener);
}

async function runShell(binary: string, distFolder: string, launch?: Launch): Promise<void> {
  // Editors built on Electron set this for their terminals, and it would turn the shell into plain Node.
  const env = { ...process.env, ...launchEnvironment(launch), ELECTRON_RUN_AS_NODE: undefined };
  const shell = spawn(binary, [path.join(distFolder, 'main.js')], { stdio: 'inherit', env });
  onEndSignal(() => shell.kill());
  const [status] = await once(shell, 'exit');
  if (status !== 0 && !shell.killed) {
    tell('The window ended with an error. `lkup --browser` works without Electron.');
    process.exitCode = status ?? 1;
  }
}

async function runBrowser(flags: OpenFlags, distFolder: string, launch?: Launch): Promise<void> {
  const { serveBrowser } = await import('../browser/browser-host.ts');
  const rendererFolder = path.join(distFolder, 'renderer');
  const { url, close } = await serveBrowser({
    port: flags.port ?? 0,
    token: process.env.LKUP_BROWSER_TOKEN,
    home: homeFolder(),
    rendererFolder,
    launch,
  });
  onEndSignal(close);
  process.stdout.write(`${url}\n`);
  if (!flags.open || !hasDisplay()) return;
  const { default: open } = await import('open');
  await open(url).catch(() => tell('No browser could be started. Open the URL yourself.'));
}

export function addOpenCommand(program: Command, distFolder: string): void {
  withConnectionFlags(program)
    .argument('[source]', 'an LDAP or DSML gateway URL, a saved server or a file, to open')
    .option('--browser', 'serve the app to your browser, and print its URL')
    .option('--port <port>', 'the port for --browser (default: any free one)', portNumber)
    .option('--no-open', 'do not start a browser')
    .action(async (name: string | undefined, flags: OpenFlags) => {
      const launch = name === undefined ? undefined : await resolveSource(name, flags);
      if (launch?.schemaFile)
        throw inputError('--schema works with commands only.', 'In the window, use "Load a schema file".');
      const binary = flags.browser || !hasDisplay() ? undefined : findElectronBinary();
      if (binary) return runShell(binary, distFolder, launch);
      if (!flags.browser)
        tell(`There is no ${hasDisplay() ? 'Electron binary' : 'display'}, so lkup is served to your browser.`);
      return runBrowser(flags, distFolder, launch);
    });
}
