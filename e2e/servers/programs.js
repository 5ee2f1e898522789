// Plain JavaScript: `npm test` uses this before the project's own Node is installed.
import { existsSync } from 'node:fs';
import path from 'node:path';

/** Where Debian and Homebrew put programs that are not on an ordinary user's PATH. */
const MORE_FOLDERS = ['/usr/sbin', '/opt/homebrew/opt/openldap/libexec', '/usr/local/opt/openldap/libexec'];

/**
 * @param {string[]} names
 * @returns {string | undefined}
 */
export function findProgram(...names) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), ...MORE_FOLDERS];
  const ending = process.platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name + ending))).find(existsSync);
}

export const findChromium = () =>
  process.env.LKUP_CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

/** Chromium without its own windows and toolbars, which runs the specs a fifth faster. */
export const findHeadlessChromium = () =>
  process.env.LKUP_CHROMIUM ?? findProgram('chromium-headless-shell') ?? findChromium();
