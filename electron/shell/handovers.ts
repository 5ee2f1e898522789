import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { app as electronApp } from 'electron';
import type { Handover } from '../../shared/api/desktop.ts';
import { toProblem } from '../../shared/problem.ts';
import type { App } from '../app.ts';
import { diskFile } from '../files/file-source.ts';

const SCHEMES = ['ldap', 'ldaps'];
/** A web page can send links without end, and each asks a question. */
const MAX_WAITING = 20;

const waiting: ((app: App) => Handover)[] = [];
const isLink = (text: string): boolean => SCHEMES.some((scheme) => text.toLowerCase().startsWith(`${scheme}:`));

function add(handover: (typeof waiting)[number]): void {
  if (waiting.length < MAX_WAITING) waiting.push(handover);
}

const addLink = (url: string): void => add(() => ({ kind: 'link', url }));

/** Linux desktops name a file by its URL. */
function addFile(name: string, folder = ''): void {
  add((app) => {
    const file = name.startsWith('file://') ? fileURLToPath(name) : path.resolve(folder, name);
    return { kind: 'file', profile: app.addFile(diskFile(file)) };
  });
}

export const reportInWindow = (error: unknown): void => add(() => ({ kind: 'problem', problem: toProblem(error) }));

/** No argument is an option. A quote in a link can split it into several, so beside a link no file counts. */
function addArguments(argv: string[], folder: string): void {
  const links = argv.filter(isLink);
  for (const link of links) addLink(link);
  if (links.length > 0) return;
  for (const name of argv) if (/^[^-].*\.ldif$/is.test(name)) addFile(name, folder);
}

export const takeHandover = (app: App): Handover | undefined => waiting.shift()?.(app);

/**
 * Must be called before the app is ready. False if a running copy has taken over this one's arguments.
 * `lkup SOURCE` keeps a window of its own, as its password, SSH agent and Kerberos ticket belong to its terminal.
 */
export function receiveHandovers(hasOwnWindow: boolean, onArrival: () => void): boolean {
  if (!electronApp.requestSingleInstanceLock({ hasOwnWindow }) && !hasOwnWindow) return false;
  addArguments(process.argv, process.cwd());
  electronApp.on('second-instance', (_, argv, folder, data) => {
    if ((data as { hasOwnWindow?: boolean } | null)?.hasOwnWindow) return;
    addArguments(argv, folder);
    onArrival();
  });
  electronApp.on('open-url', (event, url) => {
    event.preventDefault();
    if (isLink(url)) addLink(url);
    onArrival();
  });
  electronApp.on('open-file', (event, file) => {
    event.preventDefault();
    addFile(file);
    onArrival();
  });
  return true;
}

/** Windows puts the link after these arguments, and after `--` Chromium reads no more switches. */
export function claimLinks(): boolean {
  // Elsewhere the system goes by the installed bundle or desktop file, and would be told of a bare Electron.
  if (!electronApp.isPackaged && process.platform !== 'win32') return false;
  const script = electronApp.isPackaged ? [] : [path.join(import.meta.dirname, 'main.js')];
  return SCHEMES.every((scheme) => electronApp.setAsDefaultProtocolClient(scheme, process.execPath, [...script, '--']));
}
