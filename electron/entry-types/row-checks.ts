import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { uniqueRule } from '../../shared/entry-types/type-values.ts';
import { toText } from '../../shared/ldap/bytes.ts';
import { LkupError } from '../../shared/problem.ts';
import { findValues, hasValue } from '../../shared/schema/attribute-values.ts';
import { counted } from '../../shared/wording.ts';
import type { Connection } from '../connections/connection.ts';
import { contextOf, findHolders } from '../pipeline/uniqueness.ts';
import type { Work } from '../pipeline/work.ts';
import { patternFaults } from './patterns.ts';
import type { Fault, Row } from './table-row.ts';

const MAX_FAULTS = 8;

export function mismatches({ schema }: Connection, rows: Row[], { fields }: EntryType): Fault[] {
  return fields
    .filter(({ pattern }) => pattern)
    .flatMap((field) => {
      const texts = rows.map((row) => findValues(schema, row, field.attribute).map(toText));
      const faults = patternFaults(field, texts.flat());
      return rows.flatMap(({ line }, index) =>
        (texts[index] ?? []).flatMap((each) => faults.get(each) ?? []).map((text) => ({ line, text })),
      );
    });
}

/** A row that is named like an existing entry updates it, even where it means a namesake. */
export function namesakeNotices({ schema }: Connection, rows: Row[], { fields }: EntryType): string[] {
  const notices = fields
    .filter(({ isUnique, isRequired }) => isUnique && isRequired)
    .flatMap(({ attribute, label }) =>
      rows.flatMap((row) => {
        const [old] = row.current ? findValues(schema, row.current, attribute) : [];
        const isChanged =
          old && findValues(schema, row, attribute).length > 0 && !hasValue(schema, row, attribute, old);
        return isChanged
          ? `Line ${row.line} replaces ${label} “${toText(old)}” of ${row.dn}. If it means another entry, give it another name.`
          : [];
      }),
    );
  return notices.length > MAX_FAULTS
    ? [...notices.slice(0, MAX_FAULTS), `And ${notices.length - MAX_FAULTS} more like these.`]
    : notices;
}

export function disabledNotices({ schema }: Connection, rows: Row[], { hasPassword }: EntryType): string[] {
  if (!schema.isActiveDirectory || !hasPassword) return [];
  const count = rows.filter((row) => !row.current && findValues(schema, row, 'userAccountControl').length === 0).length;
  return count > 0
    ? [`${counted(count, 'account')} will be added disabled. To use one, reset its password and enable it.`]
    : [];
}

export async function takenValues(
  connection: Connection,
  rows: Row[],
  { type, parent }: { type: EntryType; parent: string },
  work: Work,
): Promise<Fault[]> {
  const { schema, staging } = connection;
  const faults: Fault[] = [];
  for (const field of type.fields.filter(({ isUnique }) => isUnique)) {
    const { attribute, label } = field;
    const claims = rows.flatMap((row) =>
      findValues(schema, row, attribute)
        .filter((value) => !row.current || !hasValue(schema, row.current, attribute, value))
        .map((value) => ({ line: row.line, value })),
    );
    const values = claims.map(({ value }) => value);
    const base = contextOf(connection, parent);
    const holders = await findHolders(connection, staging.trace, base, uniqueRule(type, field), values, work);
    const firstLines = new Map<string, number>();
    for (const { line, value } of claims) {
      const key = schema.valueKey(attribute, value);
      const first = firstLines.get(key) ?? line;
      firstLines.set(key, first);
      const holder = first === line ? holders.of(value)[0]?.dn : `line ${first}`;
      if (holder) faults.push({ line, text: `${label} “${toText(value)}” is taken by ${holder}` });
    }
  }
  return faults;
}

export function faultsError(faults: Fault[]): LkupError {
  const shown = faults.toSorted((a, b) => a.line - b.line).slice(0, MAX_FAULTS);
  const more = faults.length - shown.length;
  return new LkupError({
    kind: 'input',
    message: shown.map(({ line, text }) => `Line ${line}: ${text}.`).join('\n'),
    advice: `${more > 0 ? `And ${counted(more, 'more fault')}. ` : ''}Correct the file or the columns. Nothing was staged.`,
    line: shown[0]?.line,
  });
}
