import { type CallName, type Contract, contract } from '../../shared/api/contract.ts';
import { inputError } from '../../shared/problem.ts';
import type { Session } from '../session.ts';
import { accountHandlers } from './accounts.ts';
import { applyHandlers } from './applying.ts';
import { compareHandlers } from './compare.ts';
import { connectionHandlers } from './connections.ts';
import { desktopHandlers } from './desktop.ts';
import { entryHandlers } from './entries.ts';
import { entryTypeHandlers } from './entry-types.ts';
import { fileHandlers } from './files.ts';
import { groupHandlers } from './groups.ts';
import type { Handlers } from './handlers.ts';
import { historyHandlers } from './history.ts';
import { modelHandlers } from './models.ts';
import { photoHandlers } from './photos.ts';
import { profileImportHandlers } from './profile-import.ts';
import { profileHandlers } from './profiles.ts';
import { savedHandlers } from './saved.ts';
import { searchHandlers } from './search.ts';
import { stagingHandlers } from './staging.ts';
import { treeHandlers } from './tree.ts';
import { watchHandlers } from './watch.ts';

const handlers: Handlers<Contract> = {
  ...profileHandlers,
  ...connectionHandlers,
  ...treeHandlers,
  ...searchHandlers,
  ...entryHandlers,
  ...stagingHandlers,
  ...applyHandlers,
  ...historyHandlers,
  ...fileHandlers,
  ...compareHandlers,
  ...profileImportHandlers,
  ...groupHandlers,
  ...accountHandlers,
  ...entryTypeHandlers,
  ...modelHandlers,
  ...photoHandlers,
  ...desktopHandlers,
  ...watchHandlers,
  ...savedHandlers,
};

/** Every call from a window passes here, and is checked against the contract. */
export async function invoke(session: Session, name: string, input: unknown): Promise<unknown> {
  if (!Object.hasOwn(contract, name)) throw inputError(`There is no call "${name}".`);
  const parsed = contract[name as CallName].input.safeParse(input);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    // Our own messages are whole sentences; zod's need to be told what they are about.
    const message = issue?.message ?? '';
    throw inputError(message.endsWith('.') ? message : `${issue?.path.join('.') || name}: ${message}.`);
  }
  return handlers[name as CallName](parsed.data as never, session);
}
