import { z } from 'zod';
import { ACCOUNT_ACTIONS, type AccountAction, type AccountState, type Condition } from '../accounts/account-state.ts';
import { type MethodOffer, PASSWORD_METHODS } from '../accounts/password-methods.ts';
import type { Problem } from '../problem.ts';
import { call, dn, id } from './call.ts';
import { selection } from './changes.ts';

export interface AccountView extends AccountState {
  /** The conditions that are left once the staged changes are applied. */
  staged: Condition['kind'][];
  /** False if there may be conditions that could not be read. */
  isComplete: boolean;
  actions: AccountAction[];
  /** What cannot be known or done here. */
  remarks: string[];
}

interface PasswordOffer extends MethodOffer {
  /** Why the user does not choose whether the password must be changed. Absent where they do. */
  forcedChangeNote?: string;
}

export interface PasswordOptions {
  count: number;
  /** The best first. */
  offers: PasswordOffer[];
  /** Some are locked, and a new password alone leaves them so. */
  canUnlock: boolean;
  /** It is the account that is signed in. */
  isOwn: boolean;
  warnings: string[];
}

export interface AccountsStaged {
  staged: number;
  skipped: { dn: string; reason: string }[];
}

export interface PasswordsStaged extends AccountsStaged {
  generated: { dn: string; password: string }[];
}

export type PasswordVerdict = { kind: 'right'; warnings: string[] } | { kind: 'wrong' | 'refused'; problem: Problem };

const password = z
  .string()
  .min(1, 'The password is empty.')
  .refine((text) => !text.includes('\0'), 'A password cannot hold a NUL character.');

export const passwordRequest = z.object({
  method: z.enum(PASSWORD_METHODS),
  /** Without one, each account gets a generated password of its own. */
  password: password.max(256, 'A new password has at most 256 characters.').optional(),
  oldPassword: password.optional(),
  mustChange: z.boolean().optional(),
  unlock: z.boolean().optional(),
});
export type PasswordRequest = z.infer<typeof passwordRequest>;

const on = { connectionId: id };

export const accountCalls = {
  accountState: call({ ...on, dn }).returns<AccountView>(),
  /** Fails if it applies to none of them. */
  stageAccountAction: call({ ...on, selection, action: z.enum(ACCOUNT_ACTIONS) }).returns<AccountsStaged>(),
  passwordOptions: call({ ...on, selection }).returns<PasswordOptions>(),
  stagePassword: call({ ...on, selection, ...passwordRequest.shape }).returns<PasswordsStaged>(),
  /** Signs in as the entry on a connection of its own. */
  verifyPassword: call({ ...on, dn, password }).returns<PasswordVerdict>(),
};
