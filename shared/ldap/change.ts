import { childDn, parentDn } from './dn.ts';
import type { Attribute } from './entry.ts';

/** In the order of their protocol values (RFC 4511 section 4.6, RFC 4525). */
export const OPERATIONS = ['add', 'delete', 'replace', 'increment'] as const;

export interface Modification extends Attribute {
  operation: (typeof OPERATIONS)[number];
}

export interface AddChange {
  kind: 'add';
  dn: string;
  attributes: Attribute[];
}

export interface ModifyChange {
  kind: 'modify';
  dn: string;
  modifications: Modification[];
}

export interface RenameChange {
  kind: 'rename';
  dn: string;
  newRdn: string;
  deleteOldRdn: boolean;
  /** Absent when the entry stays under its parent. */
  newParent?: string;
}

export interface DeleteChange {
  kind: 'delete';
  dn: string;
}

/** An LDIF change record. Every write that lkup makes is one of these. */
export type Change = AddChange | ModifyChange | RenameChange | DeleteChange;

export const renamedDn = (change: RenameChange): string =>
  childDn(change.newRdn, change.newParent ?? parentDn(change.dn));
