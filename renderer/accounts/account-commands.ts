import { KeyRound, ShieldQuestionMark, UserLock } from 'lucide-react';
import { isFileProfile } from '../../shared/api/profiles.ts';
import type { EntryKind } from '../../shared/ldap/entry-kind.ts';
import { type Command, onEntry, onSelection, writing } from '../app/command.ts';
import { askForPassword, askToVerify } from '../app/dialogs.ts';
import { findConnection } from '../connections/connection-store.ts';
import { askForAccountAction } from './action-dialog.tsx';

/** Nobody signs in to a file. */
const notOnFiles =
  (bind: Command['bind']): Command['bind'] =>
  (context) => {
    const profile = findConnection(context.connectionId ?? '')?.profile;
    return profile && !isFileProfile(profile) ? bind(context) : undefined;
  };

const NO_ACCOUNTS: (EntryKind | undefined)[] = ['group', 'folder', 'domain', 'organization', 'link'];

const onAccounts =
  (bind: Command['bind']): Command['bind'] =>
  (context) =>
    NO_ACCOUNTS.includes(context.kind) ? undefined : bind(context);

export const accountCommands = {
  resetPassword: {
    label: 'Reset password…',
    icon: KeyRound,
    bind: onAccounts(writing(onSelection((id, selection) => askForPassword(id, selection)))),
  },
  verifyPassword: {
    label: 'Verify password…',
    icon: ShieldQuestionMark,
    bind: onAccounts(notOnFiles(onEntry((id, dn) => askToVerify(id, dn)))),
  },
  changeState: {
    label: 'Unlock, enable or disable…',
    icon: UserLock,
    bind: onAccounts(notOnFiles(writing(onSelection((id, selection) => askForAccountAction(id, selection))))),
  },
} satisfies Record<string, Command>;
