import type { RowWindow } from '../../shared/api/call.ts';
import type { StepView } from '../../shared/api/changes.ts';
import type { ImportMode, ImportPreview } from '../../shared/api/files.ts';
import { NameTrace } from '../../shared/changes/name-trace.ts';
import { modificationsBetween, project, sameValues } from '../../shared/changes/projection.ts';
import { pickAttributes, touchedAttributes, writableAttributes } from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import { errorAtLine, type FileRecord } from '../../shared/formats/record.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import type { AddChange, Modification } from '../../shared/ldap/change.ts';
import { avaBytes, firstRdn } from '../../shared/ldap/dn.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { inputError } from '../../shared/problem.ts';
import { findValues, hasValue, unmatchedValues } from '../../shared/schema/attribute-values.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { countedEntries } from '../../shared/wording.ts';
import type { Connection } from '../connections/connection.ts';
import { readIfExists } from '../directory/reading.ts';
import { readEach, type Work } from '../pipeline/work.ts';
import { importSteps } from './import-steps.ts';
import { WHOLE_ENTRY } from './stage-delete.ts';
import type { Stage, StagedState } from './staging.ts';
import { viewStep } from './step-view.ts';

export interface ImportRecord extends FileRecord, Pick<Step, 'unique'> {
  /** It has just been found not to be on the server. */
  isAbsent?: boolean;
}

/** The file's attributes take the place of the entry's. Classes are only added, and what the file lacks stays. */
function updating(schema: Schema, entry: Entry, { attributes }: AddChange): Modification[] {
  return attributes.flatMap(({ description, values }): Modification[] => {
    const current = findValues(schema, entry, description);
    // Active Directory takes no added unicodePwd. A new one also sets pwdLastSet, so that is always sent.
    if (schema.isWriteOnly(description) || (schema.isActiveDirectory && schema.isServerKept(description)))
      return sameValues(current, values) && findValues(schema, { attributes }, 'unicodePwd').length === 0
        ? []
        : [{ operation: 'replace', description, values }];
    const wanted = isClassAttribute(description)
      ? [...current, ...unmatchedValues(schema, description, values, current)]
      : values;
    return sameValues(current, wanted) ? [] : modificationsBetween(schema, description, current, wanted);
  });
}

/** A table may give the naming value only in the DN. */
function withNamingValues(schema: Schema, change: AddChange): AddChange {
  const lacking = firstRdn(change.dn).avas.filter((ava) => !hasValue(schema, change, ava.type, avaBytes(ava)));
  const modifications = lacking.map(
    (ava): Modification => ({ operation: 'add', description: ava.type, values: [avaBytes(ava)] }),
  );
  return {
    ...change,
    attributes: project(schema, change, [{ kind: 'modify', dn: change.dn, modifications }]).attributes,
  };
}

/** A file's records as steps, checked against the directory. Staging it stages exactly what was shown. */
export class PreparedImport {
  readonly notices: string[];
  private readonly connection: Connection;
  private readonly basis: StagedState;
  private steps: Step[];
  /** All staged steps to be, where `extend` has changed earlier ones too. */
  private extended?: readonly Step[];

  private constructor(connection: Connection, steps: Step[], notices: string[]) {
    this.connection = connection;
    this.basis = connection.staging.state;
    this.steps = steps;
    this.notices = notices;
  }

  /** `mode` says what to do with entries, as opposed to changes. */
  static async prepare(
    connection: Connection,
    records: ImportRecord[],
    mode: ImportMode,
    work: Work,
    earlier = connection.staging.steps,
  ): Promise<PreparedImport> {
    const { directory, schema } = connection;
    const { steps, lines, notices } = await importSteps(connection, earlier, records, work);
    const contentLines = new Set(records.filter(({ isContent }) => isContent).map(({ line }) => line));
    const isContent = ({ id, change }: Step): boolean => change.kind === 'add' && contentLines.has(lines.get(id) ?? 0);
    const byLine = new Map(records.map((record) => [record.line, record]));
    const trace = new NameTrace(schema, earlier);
    const traced = steps.map((step) => trace.record(step));
    const passedOver = { existing: 0, absent: 0, same: 0 };

    const prepared = await readEach(work, 'Reading entries', traced, async ({ step, entry }): Promise<Step[]> => {
      const before = entry.steps.slice(0, entry.steps.indexOf(step));
      if (isContent(step) && before.some(isContent))
        throw errorAtLine(lines.get(step.id) ?? 0, 'the file holds this entry twice', step.change.dn);
      const { isAbsent, unique } = byLine.get(lines.get(step.id) ?? 0) ?? {};
      const onServer =
        entry.origin === undefined || isAbsent ? undefined : await readIfExists(directory, entry.origin, WHOLE_ENTRY);
      const exists = onServer ?? before.find(({ change }) => change.kind === 'add')?.change;
      const current =
        exists &&
        project(
          schema,
          { attributes: [], ...exists },
          before.map((each) => each.change),
        );
      let { change } = step;
      if (change.kind === 'add' && isContent(step)) {
        const modifications = current && updating(schema, current, change);
        const reason = current
          ? mode === 'add'
            ? 'existing'
            : modifications?.length === 0 && 'same'
          : mode === 'update' && 'absent';
        if (reason) {
          passedOver[reason]++;
          return [];
        }
        change = modifications ? { kind: 'modify', dn: change.dn, modifications } : withNamingValues(schema, change);
      }
      const seen =
        onServer &&
        (change.kind === 'delete'
          ? writableAttributes(schema, onServer)
          : pickAttributes(schema, onServer, touchedAttributes(schema, { ...step, change })));
      const after =
        change.kind === 'add' ? change : current && change.kind !== 'delete' && project(schema, current, [change]);
      return [
        { ...step, change, unique, seen: seen ?? [], warnings: after ? newWarnings(schema, current, after) : [] },
      ];
    });
    const { existing, absent, same } = passedOver;
    if (existing > 0) notices.push(`Passed over, as they exist already: ${countedEntries(existing)}.`);
    if (absent > 0) notices.push(`Passed over, as they do not exist: ${countedEntries(absent)}.`);
    if (same > 0) notices.push(`Already as in the file: ${countedEntries(same)}.`);
    return new PreparedImport(connection, prepared.flat(), notices);
  }

  /** Adds what the stages make of the staged steps and the file's. An earlier step that they change shows in the preview. */
  async extend(stages: Stage[]): Promise<void> {
    if (stages.length === 0) return;
    const { staging } = this.connection;
    this.extended = await staging.exclusively(() => staging.inStages([async () => this.stagedSteps(), ...stages]));
    const before = new Map(this.basis.steps.map(({ id, change }) => [id, change]));
    this.steps = this.extended.filter(({ id, change }) => before.get(id) !== change);
  }

  get preview(): ImportPreview {
    const counts = { add: 0, modify: 0, rename: 0, delete: 0 };
    for (const { change } of this.steps) counts[change.kind]++;
    return { counts, notices: this.notices };
  }

  rows(start: number, count: number): RowWindow<StepView> {
    const rows = this.steps
      .slice(start, start + count)
      .map((step) => viewStep(this.connection.schema, step, step.change.dn));
    return { total: this.steps.length, start, rows };
  }

  stagedSteps(earlier = this.basis.steps): Step[] {
    if (this.connection.staging.state !== this.basis)
      throw inputError('The staged changes have changed since the preview.', 'Preview again.');
    return [...(this.extended ?? [...earlier, ...this.steps])];
  }
}
