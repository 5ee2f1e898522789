import { z } from 'zod';
import { valueEdit } from '../changes/value-edit.ts';
import type { Change } from '../ldap/change.ts';
import type { Problem } from '../problem.ts';
import { call, dn, id, type RowWindow, rowRange } from './call.ts';

export interface DiffLine {
  sign: '+' | '-' | ' ';
  text: string;
  /** Names the value, for reverting it alone. */
  valueId?: string;
}

export interface StepView {
  id: string;
  kind: Change['kind'];
  /** Opens the entry. */
  dn: string;
  lines: DiffLine[];
  hiddenLines: number;
  warnings: string[];
  /** Why the last Apply stopped here. */
  refusal?: Problem;
}

export interface ApplyOutcome {
  applied: number;
  /** Absent when every change was applied. */
  failure?: Problem;
}

export const changeCalls = {
  stagedSteps: call({ connectionId: id, ...rowRange }).returns<RowWindow<StepView>>(),
  stageEdits: call({ connectionId: id, dn, edits: z.array(valueEdit) }).returns<void>(),
  stageRename: call({ connectionId: id, dn, newRdn: dn, newParent: dn, deleteOldRdn: z.boolean() }).returns<void>(),
  stageDelete: call({ connectionId: id, dn }).returns<void>(),
  revertStep: call({ connectionId: id, stepId: id, valueId: z.string().optional() }).returns<void>(),
  discardChanges: call({ connectionId: id }).returns<void>(),
  previewLdif: call({ connectionId: id }).returns<string>(),
  applyChanges: call({ connectionId: id }).returns<ApplyOutcome>(),
};
