import type { historyCalls } from '../../shared/api/history.ts';
import { formatSteps } from '../../shared/changes/secrets.ts';
import { inputError } from '../../shared/problem.ts';
import { matchingSets } from '../history/history-search.ts';
import { decodeOutcomes, summarize } from '../history/record.ts';
import { shellCommand } from '../log/shell-command.ts';
import { undoSteps } from '../pipeline/undo.ts';
import { decided, rollBack, settleAndAbsorb, stageRest } from '../staging/recovery.ts';
import { viewStep } from '../staging/step-view.ts';
import type { Handlers } from './handlers.ts';
import { stage } from './staging.ts';

export const historyHandlers: Handlers<typeof historyCalls> = {
  listHistory: async ({ text }, { app }) => {
    const { sets, problems } = await app.history.list();
    return { sets: (await matchingSets(app.history, sets, text)).map((set) => summarize(set, sets)), problems };
  },

  historyRows: async ({ connectionId, setId, start, count }, { app }) => {
    const { schema, history } = app.connection(connectionId);
    const [set, { steps }, { sets }] = await Promise.all([
      history.get(setId),
      history.changesOf(setId),
      history.list(),
    ]);
    const outcomes = decodeOutcomes(set);
    const rows = steps.slice(start, start + count).map((step, offset) => ({
      ...viewStep(schema, step, step.change.dn),
      outcome: outcomes[start + offset],
      refusal: set.refusals.find(({ index }) => index === start + offset)?.problem,
    }));
    return { total: steps.length, start, rows, summary: summarize(set, sets) };
  },

  historyLdif: async ({ connectionId, setId, direction }, { app }) => {
    const connection = app.connection(connectionId);
    const set = await app.history.get(setId);
    const outcomes = decodeOutcomes(set);
    const steps =
      direction === 'reverse'
        ? await connection.working((work) => undoSteps(connection, set, work))
        : (await app.history.changesOf(setId)).steps.filter((_, index) => outcomes[index] === 'applied');
    return formatSteps(steps, 'keep-hashes');
  },

  clearHistory: (_, { app }) => app.history.clear(),

  stageUndo: ({ connectionId, setId }, session) =>
    stage(
      session,
      connectionId,
      async (connection, work) => {
        if (connection.staging.steps.length > 0)
          throw inputError('Other changes are staged.', 'Apply or discard them first, so that the undo stands alone.');
        const set = await connection.history.get(setId);
        const steps = await undoSteps(connection, set, work);
        if (steps.length === 0) throw inputError('This set has nothing that can be undone.');
        await decided(connection, set);
        return steps;
      },
      setId,
    ),

  rollBack: ({ connectionId, setId }, { app }) => {
    const connection = app.connection(connectionId);
    return connection.exclusively(async (work) =>
      summarize(await rollBack(connection, await app.history.get(setId), work)),
    );
  },
  stageRest: ({ connectionId, setId }, { app }) => {
    const connection = app.connection(connectionId);
    return connection.exclusively(async () => stageRest(connection, await app.history.get(setId)));
  },
  leaveSet: async ({ connectionId, setId }, { app }) =>
    decided(app.connection(connectionId), await app.history.get(setId)),
  settleHistory: ({ connectionId }, { app }) => {
    const connection = app.connection(connectionId);
    return connection.exclusively((work) => settleAndAbsorb(connection, work));
  },

  logRows: ({ connectionId, start, count }, { app }) => app.connection(connectionId).log.rows(start, count),
  logCommand: ({ connectionId, operationId }, { app }) => {
    const { profile, log } = app.connection(connectionId);
    return shellCommand(profile, log.get(operationId));
  },
};
