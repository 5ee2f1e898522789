import type { Profile } from '../../shared/api/profiles.ts';
import { escapeBytes, toBytes } from '../../shared/ldap/bytes.ts';
import type { LoggedOperation } from './operation-log.ts';

export type Logged = Pick<LoggedOperation, 'operation' | 'withheld'>;

/** For a POSIX shell. A control character, which a terminal would act on when pasted, takes a DN's `\XX` form. */
export function quote(word: string): string {
  const printable = word.replace(/\p{Cc}/gu, (character) => escapeBytes(toBytes(character)));
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(printable) ? printable : `'${printable.replaceAll("'", `'\\''`)}'`;
}

export function placeOf({ tunnel }: Profile): string {
  const login = tunnel && ['ssh', '-p', `${tunnel.port}`, `${tunnel.user}@${tunnel.host}`].map(quote).join(' ');
  return login ? `# Run this on the jump host: ${login}\n` : '';
}
