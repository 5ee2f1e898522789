import { z } from 'zod';
import type { EntryKind } from '../ldap/entry-kind.ts';
import type { Problem } from '../problem.ts';
import { call, dn, id, type RowWindow, rowRange } from './call.ts';

export type StagedMark = 'edited' | 'renamed' | 'moved' | 'deleted';

export interface EntryRow {
  kind: 'entry';
  dn: string;
  /** The RDN, or the whole DN of a root. */
  name: string;
  isRoot: boolean;
  depth: number;
  parentIndex?: number;
  entryKind: EntryKind;
  /** Absent for a leaf. */
  expanded?: boolean;
  childCount?: number;
  isLoading?: boolean;
  /** Only on the way to others: not a result itself, or a parent that a file lacks. */
  isPlaceholder?: boolean;
  /** A staged change, or in a comparison the kind of difference. */
  mark?: StagedMark | 'added' | 'removed' | 'changed';
}

export type TreeRow =
  | EntryRow
  | { kind: 'root-dse'; depth: number }
  | { kind: 'note'; depth: number; parent: string; problem: Problem; isPartial: boolean };

/** The window names its views, so that no event about one can arrive before it knows the name. */
export const treeCalls = {
  openTree: call({ viewId: id, connectionId: id, showsRootDse: z.boolean() }).returns<void>(),
  treeRows: call({ viewId: id, ...rowRange }).returns<RowWindow<TreeRow>>(),
  setExpanded: call({ viewId: id, dn, expanded: z.boolean() }).returns<void>(),
  /** Opens the branches down to the entry, and gives its row, or -1. */
  revealInTree: call({ viewId: id, dn }).returns<number>(),
  /** For these two, `dn` narrows it to one branch. */
  refreshView: call({ viewId: id, dn: dn.optional() }).returns<void>(),
  stopView: call({ viewId: id, dn: dn.optional() }).returns<void>(),
  closeView: call({ viewId: id }).returns<void>(),
};
