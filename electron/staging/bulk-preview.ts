import type { BulkPreview, StepView } from '../../shared/api/changes.ts';
import { type BulkEdit, bulkEditsFor, checkBulkEdit } from '../../shared/changes/bulk-edit.ts';
import { type EntryEdits, projectTarget, stageEdits } from '../../shared/changes/edit-staging.ts';
import { NameTrace } from '../../shared/changes/name-trace.ts';
import type { Step } from '../../shared/changes/step.ts';
import { inputError, toProblem } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import { readEach, type Work } from '../pipeline/work.ts';
import { WHOLE_ENTRY } from './stage-delete.ts';
import type { StagedState } from './staging.ts';
import { viewStep } from './step-view.ts';

interface Outcome {
  dn: string;
  edits?: EntryEdits;
  /** This edit alone, for showing. */
  step?: Step;
  skipped?: string;
}

/** A bulk edit worked out for each entry. Staging it stages exactly what was shown. */
export class BulkEditPreview {
  private readonly connection: Connection;
  private readonly basis: StagedState;
  private readonly outcomes: Outcome[];

  private constructor(connection: Connection, outcomes: Outcome[]) {
    const rank = ({ skipped, step }: Outcome): number => (skipped ? 0 : step ? 1 : 2);
    this.connection = connection;
    this.basis = connection.staging.state;
    this.outcomes = outcomes.sort((a, b) => rank(a) - rank(b));
  }

  static async prepare(connection: Connection, dns: string[], edit: BulkEdit, work: Work): Promise<BulkEditPreview> {
    const { schema, directory, staging } = connection;
    checkBulkEdit(schema, edit);
    const outcomes = await readEach(work, 'Reading entries', [...new Set(dns)], async (dn): Promise<Outcome> => {
      try {
        const traced = staging.trace.resolve(dn);
        if (traced.isDeleted) throw inputError('It is staged for deletion.');
        const onServer = traced.isNew ? undefined : await directory.read(traced.origin ?? dn, WHOLE_ENTRY);
        const target = { schema, traced, onServer };
        const staged = projectTarget(target);
        const edits = bulkEditsFor(schema, staged, edit);
        const alone = { schema, traced: new NameTrace(schema).named(staged.dn), onServer: staged };
        return { dn, edits: { target, edits }, step: stageEdits([], [{ target: alone, edits }])[0] };
      } catch (error) {
        const { kind, message } = toProblem(error);
        if (kind !== 'input' && kind !== 'server') throw error;
        return { dn, skipped: message };
      }
    });
    return new BulkEditPreview(connection, outcomes);
  }

  get counts(): BulkPreview {
    const changed = this.outcomes.filter(({ step }) => step).length;
    const skipped = this.outcomes.filter((outcome) => outcome.skipped).length;
    return { changed, skipped, unchanged: this.outcomes.length - changed - skipped };
  }

  rows(start: number, count: number): { total: number; start: number; rows: StepView[] } {
    const rows = this.outcomes.slice(start, start + count).map(({ dn, step, skipped }): StepView => {
      if (step) return viewStep(this.connection.schema, step, dn);
      const lines = [{ sign: ' ', text: skipped ? 'skipped' : 'no change' } as const];
      return { id: dn, kind: 'modify', dn, lines, hiddenLines: 0, warnings: skipped ? [skipped] : [] };
    });
    return { total: this.outcomes.length, start, rows };
  }

  stagedSteps(): Step[] {
    if (this.connection.staging.state !== this.basis)
      throw inputError('The staged changes have changed since the preview.', 'Preview again.');
    return stageEdits(
      this.basis.steps,
      this.outcomes.flatMap(({ edits, step }) => (step && edits) || []),
    );
  }
}
