import type { Profile } from '../../shared/api/profiles.ts';
import type { PaneLayout } from '../../shared/api/saved.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { type Endpoint, parseLdapUrl } from '../../shared/ldap/url.ts';
import { inputError, LkupError, type Problem, toProblem } from '../../shared/problem.ts';

export interface SettingsFile {
  name: string;
  text: string;
}

export interface FoundServer {
  settings: Pick<Profile, 'name' | 'url'> & Partial<Omit<Profile, 'id'>>;
  notes: string[];
}

export interface Place {
  file: string;
  line?: number;
}

function problemAt({ file, line }: Place, error: unknown): Problem {
  const problem = { ...toProblem(error), position: undefined };
  if (problem.message.startsWith(file)) return problem;
  const at = problem.line ?? line;
  const message = `${file}${at ? `, line ${at}` : ''}: ${problem.message.replace(/^Line \d+: /, '')}`;
  return { ...problem, message, line: at };
}

/** Gives the error of `read` its file and line. */
export function at<Value>(place: Place, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new LkupError(problemAt(place, error));
  }
}

/** What one program's settings hold. */
export class Finding {
  readonly program: string;
  readonly files: string[];
  readonly servers: FoundServer[] = [];
  readonly notes: string[] = [];
  readonly problems: Problem[] = [];
  /** Where the side pane goes. */
  hand: PaneLayout['hand'] | undefined;

  constructor(program: string, files: string[]) {
    this.program = program;
    this.files = files;
  }

  report(place: Place, error: unknown): undefined {
    this.problems.push(problemAt(place, error));
  }

  /** An error of `read` is reported, and the rest goes on. */
  attempt<Value>(place: Place, read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      return this.report(place, error);
    }
  }
}

export const notCarried = (what: string, why?: string): string => `Not carried over: ${what}.${why ? ` ${why}` : ''}`;

export const NO_PASSWORD = notCarried('the password in the file', 'lkup asks for it when you connect.');
export const REFERRALS = 'lkup shows referrals, and follows one when you ask.';
export const SEARCH_OPTIONS = 'Set limits and alias handling in the options of a search.';

export function portOf(text: string): number {
  const port = /^\d+$/.test(text) ? Number(text) : 0;
  if (port < 1 || port > 65_535) throw inputError('The port must be a number from 1 to 65535.');
  return port;
}

/** `address` is a name or an IP address, with or without a port of its own. */
export function endpointOf(scheme: Endpoint['scheme'], address: string, port: number): Endpoint {
  const text = /^[\da-f.]*(:[\da-f.]*){2,}$/i.test(address) ? `[${address}]` : address;
  const [, host, ownPort] = /^(\[[\da-f:.]+\]|[\p{L}\p{N}._-]+)(?::(\w+))?$/iu.exec(text) ?? [];
  if (!host) throw inputError('A host name or address is expected.', 'Write it like ldap.example.com.');
  return parseLdapUrl(`${scheme}://${host}:${ownPort ? portOf(ownPort) : port}`);
}

export function checkedDn(text: string): string {
  parseDn(text);
  return text;
}

/** Active Directory also takes user@domain and DOMAIN\user. */
export const checkedBindName = (text: string): string => (text.includes('=') ? checkedDn(text) : text);

/** Undefined for none, and for one that a profile cannot hold. */
export const timeoutOf = (milliseconds: number): number | undefined =>
  Number.isInteger(milliseconds) && milliseconds > 0 && milliseconds <= 86_400_000 ? milliseconds : undefined;
