import { z } from 'zod';
import type { EntryKind } from '../ldap/entry-kind.ts';
import type { Problem } from '../problem.ts';
import { call, dn, id } from './call.ts';
import type { Findings } from './groups.ts';
import type { Profile } from './profiles.ts';

const label = z.string().max(1000);
const menuItem = z.object({
  label,
  /** Like `Mod+K`. */
  shortcut: z
    .string()
    .regex(/^(\w+\+)*[!-~]+$/)
    .optional(),
  isEnabled: z.boolean(),
});
const nativeMenu = z.object({ label, groups: z.array(z.array(menuItem)) });
export type NativeMenu = z.infer<typeof nativeMenu>;

/** What the shell has for the page: a link or file from another program, or a fault that it met while starting. */
export type Handover =
  { kind: 'link'; url: string } | { kind: 'file'; profile: Profile } | { kind: 'problem'; problem: Problem };

export interface FoundPerson {
  dn: string;
  name: string;
  kind: EntryKind;
}

export interface FoundPeople extends Findings<FoundPerson> {
  hasMore: boolean;
}

export const desktopCalls = {
  /** In the naming context that holds `near`. */
  findPeople: call({
    connectionId: id,
    lookupId: id,
    near: dn,
    text: z.string().trim().min(1),
  }).returns<FoundPeople>(),
  showMenus: call({ menus: z.array(nativeMenu) }).returns<void>(),
  /** The oldest that waits. */
  takeHandover: call({}).returns<Handover | null>(),
  claimLinks: call({}).returns<void>(),
};

export interface DesktopEvents {
  menuChosen: { menu: string; label: string };
  handoverWaits: Record<string, never>;
}
