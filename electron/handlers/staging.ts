import type { Selection, stagingCalls } from '../../shared/api/changes.ts';
import { stageEdits } from '../../shared/changes/edit-staging.ts';
import { formatSteps } from '../../shared/changes/secrets.ts';
import type { Step } from '../../shared/changes/step.ts';
import { inputError } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import { readOnlyError } from '../directory/read-only.ts';
import { expectsAtomic } from '../pipeline/atomicity.ts';
import { secrecyOf, type Work } from '../pipeline/work.ts';
import { SearchView } from '../search/search-view.ts';
import type { Session } from '../session.ts';
import { BulkEditPreview } from '../staging/bulk-preview.ts';
import { editableTarget } from '../staging/edit-target.ts';
import { withUidFollowed } from '../staging/new-entry-references.ts';
import { reverted } from '../staging/revert.ts';
import { withRename } from '../staging/stage-rename.ts';
import { viewStagedStep } from '../staging/step-view.ts';
import {
  countSubtrees,
  movedByCopyInstead,
  newEntryStep,
  withCopies,
  withDeletes,
  withMoves,
} from '../staging/subtree-operations.ts';
import type { Handlers } from './handlers.ts';

export function stage(
  { app }: Session,
  connectionId: string,
  make: (connection: Connection, work: Work) => Promise<readonly Step[]> | readonly Step[],
  undoOf?: string,
): Promise<void> {
  const connection = app.connection(connectionId);
  if (connection.profile.isReadOnly) throw readOnlyError();
  return connection.working((work) => connection.staging.update(() => make(connection, work), undoOf));
}

export const dnsOf = (session: Session, selection: Selection): string[] =>
  'dns' in selection ? selection.dns : session.view(selection.viewId, SearchView).allDns();

function bulkPreviewOf({ bulkPreview }: Connection): BulkEditPreview {
  if (!bulkPreview) throw inputError('There is no preview.', 'Preview the edit first.');
  return bulkPreview;
}

export const stagingHandlers: Handlers<typeof stagingCalls> = {
  stagedSteps: ({ connectionId, start, count }, { app }) => {
    const connection = app.connection(connectionId);
    const { trace, steps } = connection.staging;
    const notices = [...connection.notices, ...connection.staging.notices];
    const rows = trace.steps.slice(start, start + count).map((traced) => viewStagedStep(connection, traced));
    return { total: steps.length, start, rows, notices, isAtomic: expectsAtomic(connection, steps) };
  },

  stageEdits: ({ connectionId, dn, edits }, session) =>
    stage(session, connectionId, async (connection) => {
      const target = await editableTarget(connection, dn);
      return withUidFollowed(connection, target.traced, stageEdits(connection.staging.steps, [{ target, edits }]));
    }),

  stageRename: ({ connectionId, ...request }, session) =>
    stage(session, connectionId, (connection, work) => withRename(connection, request, work)),

  stageNewEntry: async ({ connectionId, ...request }, session) => {
    let dn = '';
    await stage(session, connectionId, async (connection) => {
      const step = await newEntryStep(connection, request);
      dn = step.change.dn;
      return [...connection.staging.steps, step];
    });
    return dn;
  },

  countSubtrees: ({ connectionId, selection }, session) => {
    const connection = session.app.connection(connectionId);
    return connection.working((work) => countSubtrees(connection, dnsOf(session, selection), work));
  },

  stageDelete: ({ connectionId, selection, ...request }, session) =>
    stage(session, connectionId, (connection, work) =>
      withDeletes(connection, dnsOf(session, selection), request, work),
    ),

  stageMove: ({ connectionId, selection, ...request }, session) =>
    stage(session, connectionId, (connection, work) => withMoves(connection, dnsOf(session, selection), request, work)),

  stageCopy: ({ connectionId, sourceId, selection, ...request }, session) =>
    stage(session, connectionId, (connection, work) =>
      withCopies(connection, session.app.connection(sourceId), dnsOf(session, selection), request, work),
    ),

  moveByCopy: ({ connectionId, stepId }, session) =>
    stage(session, connectionId, (connection, work) => movedByCopyInstead(connection, stepId, work)),

  previewBulkEdit: async ({ connectionId, selection, edit }, session) => {
    const connection = session.app.connection(connectionId);
    connection.bulkPreview = await connection.working((work) =>
      BulkEditPreview.prepare(connection, dnsOf(session, selection), edit, work),
    );
    return connection.bulkPreview.counts;
  },
  bulkEditRows: ({ connectionId, start, count }, { app }) =>
    bulkPreviewOf(app.connection(connectionId)).rows(start, count),
  stageBulkEdit: ({ connectionId }, session) =>
    stage(session, connectionId, (connection) => {
      const steps = bulkPreviewOf(connection).stagedSteps();
      connection.bulkPreview = undefined;
      return steps;
    }),

  revertStep: ({ connectionId, stepId, valueId }, { app }) => {
    const connection = app.connection(connectionId);
    return connection.staging.update(() => reverted(connection, stepId, valueId), null);
  },
  travelInStaging: ({ connectionId, direction }, { app }) => app.connection(connectionId).staging.travel(direction),
  discardChanges: ({ connectionId }, { app }) => app.connection(connectionId).staging.update(() => []),

  previewLdif: ({ connectionId }, { app }) => {
    const { staging, profile } = app.connection(connectionId);
    return formatSteps(staging.steps, secrecyOf(profile));
  },
  stopWork: ({ connectionId }, { app }) => app.connection(connectionId).stopWork(),
};
