import { LkupError } from '../../shared/problem.ts';
import type { Directory } from './directory.ts';

export const readOnlyError = (): LkupError =>
  new LkupError({
    kind: 'server',
    message: 'This server is marked read-only in lkup.',
    advice: "Change that in the server's settings.",
  });

/** The last line of defence for a read-only profile: whatever the caller, no write gets out. */
export function refusingWrites(directory: Directory): Directory {
  const refuse = (): Promise<never> => Promise.reject(readOnlyError());
  return {
    get rootDse() {
      return directory.rootDse;
    },
    capabilities: directory.capabilities,
    search: (query, sink, signal) => directory.search(query, sink, signal),
    read: (dn, attributes) => directory.read(dn, attributes),
    compare: (dn, description, value) => directory.compare(dn, description, value),
    checkPassword: (dn, password) => directory.checkPassword(dn, password),
    watch: directory.watch?.bind(directory),
    close: () => directory.close(),
    apply: refuse,
    transact: refuse,
    rehearse: async () => false,
  };
}
