import { childDn, parentDn } from './dn.ts';
import { rebaseDn } from './dn-comparison.ts';
import type { Attribute } from './entry.ts';

/** In the order of their protocol values (RFC 4511 section 4.6, RFC 4525). */
export const OPERATIONS = ['add', 'delete', 'replace', 'increment'] as const;

export interface Modification extends Attribute {
  operation: (typeof OPERATIONS)[number];
}

/** RFC 4511 section 4.1.11. */
export interface RequestControl {
  oid: string;
  critical?: boolean;
  value?: Uint8Array;
}

interface ChangeBase {
  dn: string;
  controls?: RequestControl[];
}

export interface AddChange extends ChangeBase {
  kind: 'add';
  attributes: Attribute[];
  /** On Active Directory: the deleted object that comes back under this name, with these attributes set. */
  restores?: string;
}

export interface ModifyChange extends ChangeBase {
  kind: 'modify';
  modifications: Modification[];
  /**
   * Sent as Password Modify (RFC 3062), so that the server hashes it. The one `replace` holds the new password,
   * and a `delete` before it the old one, where the server wants that.
   */
  isPasswordModify?: boolean;
}

export interface RenameChange extends ChangeBase {
  kind: 'rename';
  newRdn: string;
  deleteOldRdn: boolean;
  /** Absent when the entry stays under its parent. */
  newParent?: string;
}

interface DeleteChange extends ChangeBase {
  kind: 'delete';
}

/** An LDIF change record. Every write that lkup makes is one of these. */
export type Change = AddChange | ModifyChange | RenameChange | DeleteChange;

export const renamedDn = (change: RenameChange): string =>
  childDn(change.newRdn, change.newParent ?? parentDn(change.dn));

/** The name that an entry has after the changes. */
export const followRenames = (dn: string, changes: Change[]): string =>
  changes.reduce(
    (name, change) => (change.kind === 'rename' ? rebaseDn(name, change.dn, renamedDn(change)) : name),
    dn,
  );

export const isPasswordModify = (change: Change): change is ModifyChange & { isPasswordModify: true } =>
  change.kind === 'modify' && !!change.isPasswordModify;
