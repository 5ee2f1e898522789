import type { LucideIcon } from 'lucide-react';

export interface CommandContext {
  connectionId?: string;
  /** The entry under the pointer or the keyboard; else the one on show. */
  dn?: string;
}

export interface Command {
  label: string;
  icon: LucideIcon;
  /** Like `Mod+K`, where Mod is Command on macOS and Ctrl elsewhere. */
  shortcut?: string;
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
