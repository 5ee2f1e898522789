import type { changeCalls } from '../../shared/api/changes.ts';
import { stageEdits } from '../../shared/changes/edit-staging.ts';
import { withoutSteps } from '../../shared/changes/step-removal.ts';
import { formatLdifChanges } from '../../shared/formats/ldif-writer.ts';
import { applyStaged } from '../changes/apply-staged.ts';
import { editableTarget, targetOf } from '../changes/edit-target.ts';
import { deleteStep } from '../changes/stage-delete.ts';
import { renameStep } from '../changes/stage-rename.ts';
import { changedValues, valueIdOf, viewStep } from '../changes/step-view.ts';
import type { Handlers } from './handlers.ts';

export const changeHandlers: Handlers<typeof changeCalls> = {
  stagedSteps: ({ connectionId, start, count }, { app }) => {
    const { staging, schema } = app.connection(connectionId);
    const rows = staging.trace.steps.slice(start, start + count).map(({ step, entry }) => ({
      ...viewStep(schema, step, entry.isNew ? entry.dn : (entry.origin ?? step.change.dn)),
      refusal: staging.refusal?.step === step ? staging.refusal.problem : undefined,
    }));
    return { total: staging.steps.length, start, rows };
  },

  stageEdits: ({ connectionId, dn, edits }, { app }) => {
    const connection = app.connection(connectionId);
    const { staging } = connection;
    return staging.update(async () =>
      stageEdits(staging.steps, [{ target: await editableTarget(connection, dn), edits }]),
    );
  },

  stageRename: ({ connectionId, ...request }, { app }) => {
    const connection = app.connection(connectionId);
    const { staging } = connection;
    return staging.update(async () => [...staging.steps, await renameStep(connection, request)]);
  },

  stageDelete: ({ connectionId, dn }, { app }) => {
    const connection = app.connection(connectionId);
    const { staging } = connection;
    return staging.update(async () => [...staging.steps, await deleteStep(connection, dn)]);
  },

  revertStep: ({ connectionId, stepId, valueId }, { app }) => {
    const connection = app.connection(connectionId);
    const { staging, schema } = connection;
    return staging.update(async () => {
      if (valueId === undefined) return withoutSteps(schema, staging.steps, new Set([stepId]));
      const traced = staging.trace.steps.find(({ step }) => step.id === stepId);
      const changed = traced && changedValues(schema, traced.step).find((each) => valueIdOf(each) === valueId);
      if (!changed) return staging.steps;
      const target = await targetOf(connection, traced.entry);
      return stageEdits(staging.steps, [{ target, edits: [{ kind: 'revert', ...changed }] }]);
    });
  },

  discardChanges: ({ connectionId }, { app }) => app.connection(connectionId).staging.update(() => []),

  previewLdif: ({ connectionId }, { app }) =>
    formatLdifChanges(app.connection(connectionId).staging.steps.map(({ change }) => change)),

  applyChanges: ({ connectionId }, { app }) => applyStaged(app, app.connection(connectionId)),
};
