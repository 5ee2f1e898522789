import { z } from 'zod';
import type { Problem } from '../problem.ts';
import { call, id, type RowWindow, rowRange } from './call.ts';
import type { StepView } from './changes.ts';
import type { SetSummary } from './history.ts';

const RESOLUTIONS = ['mine', 'theirs', 'both'] as const;
export type Resolution = (typeof RESOLUTIONS)[number];

export interface ConflictView {
  message: string;
  /** For a conflict over values. The values that all three share are only counted. */
  values?: { description: string; original: string[]; theirs: string[]; mine: string[]; shared: number };
  choices: Resolution[];
}

export interface ReviewedStep extends StepView {
  conflicts: ConflictView[];
}

export interface Review {
  /** Apply takes only the set that was reviewed. */
  reviewId: string;
  total: number;
  counts: Record<StepView['kind'], number>;
  conflicts: number;
  warnings: number;
  isAtomic: boolean;
  /** How it will be applied, in a sentence. */
  manner: string;
  /** What undo will not bring back. */
  losses: string[];
  notices: string[];
}

export interface DryRun {
  /** Tried by the server with the no-op control. The rest were checked by lkup alone. */
  byServer: number;
  locally: number;
  refusals: number;
}

export type ApplyResult =
  /** Nothing was written, and there is something new to review. */
  { kind: 'review-again'; review: Review; cause: Problem } | { kind: 'done'; summary: SetSummary };

const reviewed = { connectionId: id, reviewId: id };

export const applyCalls = {
  review: call({ connectionId: id }).returns<Review>(),
  /** Those that need attention come first. */
  reviewRows: call({ ...reviewed, ...rowRange }).returns<RowWindow<ReviewedStep>>(),
  /** Without a step: every conflict that has this choice. */
  resolveConflict: call({
    ...reviewed,
    stepId: id.optional(),
    index: z.int().optional(),
    choice: z.enum(RESOLUTIONS),
  }).returns<void>(),
  dryRun: call(reviewed).returns<DryRun>(),
  /** A production server wants its name as `confirmation`. */
  applyChanges: call({ ...reviewed, confirmation: z.string().optional() }).returns<ApplyResult>(),
};
