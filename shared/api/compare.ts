import { z } from 'zod';
import { attributeDescription, call, dn, id } from './call.ts';

export interface SnapshotInfo {
  id: string;
  time: number;
  server: { name: string; url: string; jumpHost?: string };
  base: string;
  count: number;
  /** Password attributes of which some values were left out. */
  withheld: string[];
}

const side = z.union([z.object({ connectionId: id, base: dn }), z.object({ snapshotId: id, base: dn })]);

const compareRequest = z.object({
  left: side,
  right: side,
  scope: z.enum(['base', 'sub']),
  withServerKept: z.boolean(),
  ignored: z.array(attributeDescription),
});
export type CompareRequest = z.infer<typeof compareRequest>;

export interface CompareSummary {
  counts: Record<'added' | 'removed' | 'changed' | 'same', number>;
  notices: string[];
}

export interface DifferenceView {
  kind: 'added' | 'removed' | 'changed';
  attributes: { description: string; onlyLeft: string[]; onlyRight: string[]; shared: number }[];
}

export const compareCalls = {
  saveSnapshot: call({ connectionId: id, base: dn }).returns<SnapshotInfo & { referrals: string[] }>(),
  listSnapshots: call({}).returns<SnapshotInfo[]>(),
  removeSnapshot: call({ snapshotId: id }).returns<void>(),
  /** The view is a tree of the differences, under the left side's names. `connectionId` is the one that shows it. */
  compare: call({ viewId: id, connectionId: id, request: compareRequest }).returns<CompareSummary>(),
  differenceAt: call({ viewId: id, dn }).returns<DifferenceView | null>(),
  /** Makes one side like the other in the chosen entries and all below them. Gives the number of changes. */
  stageDifferences: call({
    viewId: id,
    target: z.enum(['left', 'right']),
    dns: z.array(dn),
    without: z.array(z.object({ dn, description: z.string() })),
  }).returns<number>(),
};
