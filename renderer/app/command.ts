import type { LucideIcon } from 'lucide-react';
import type { Selection } from '../../shared/api/changes.ts';
import type { EntryKind } from '../../shared/ldap/entry-kind.ts';
import { findConnection } from '../connections/connection-store.ts';

export interface CommandContext {
  connectionId?: string;
  /** The entry under the pointer or the keyboard; else the one on show. */
  dn?: string;
  /** Of that entry, where it is known. */
  kind?: EntryKind;
  /** Several entries. With only one, `dn` is set instead. */
  selection?: Selection;
}

export interface Command {
  label: string;
  icon: LucideIcon;
  /** Like `Mod+K`, where Mod is Command on macOS and Ctrl elsewhere. */
  shortcut?: string;
  /** Its shortcut works only in a tree or table, and keeps its usual meaning elsewhere. */
  isForLists?: boolean;
  /** What it does here; undefined where it does not apply. */
  bind(context: CommandContext): (() => unknown) | undefined;
}

export const anywhere =
  (run: () => unknown): Command['bind'] =>
  () =>
    run;

export const onServer =
  (run: (connectionId: string) => unknown): Command['bind'] =>
  ({ connectionId }) =>
    connectionId === undefined ? undefined : () => run(connectionId);

export const onEntry =
  (run: (connectionId: string, dn: string) => unknown): Command['bind'] =>
  ({ connectionId, dn }) =>
    connectionId === undefined || dn === undefined ? undefined : () => run(connectionId, dn);

export const onSelection =
  (run: (connectionId: string, selection: Selection) => unknown): Command['bind'] =>
  ({ connectionId, dn, selection = dn === undefined ? undefined : { dns: [dn] } }) =>
    connectionId === undefined || !selection ? undefined : () => run(connectionId, selection);

/** Not offered on a read-only server. */
export const writing =
  (bind: Command['bind']): Command['bind'] =>
  (context) =>
    findConnection(context.connectionId ?? '')?.profile.isReadOnly ? undefined : bind(context);
