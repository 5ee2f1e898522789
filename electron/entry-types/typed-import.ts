import type { ImportMode } from '../../shared/api/files.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import type { EntryType, TypeField } from '../../shared/entry-types/entry-type.ts';
import {
  dnFor,
  fieldFault,
  fieldFor,
  isMembership,
  uniqueRules,
  withDefaults,
} from '../../shared/entry-types/type-values.ts';
import { contentRecord } from '../../shared/formats/record.ts';
import { checkedDn } from '../../shared/formats/record-checks.ts';
import { decodeCell } from '../../shared/formats/table-cells.ts';
import { attributeMapper, membershipColumn, type TableMapping } from '../../shared/formats/table-mapping.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import { avaBytes, firstRdn, parentDn, parseDn } from '../../shared/ldap/dn.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { and, equals, type Filter } from '../../shared/ldap/filter.ts';
import { findValues, underOneName } from '../../shared/schema/attribute-values.ts';
import type { Connection } from '../connections/connection.ts';
import type { Table } from '../files/table-rows.ts';
import { Lookup } from '../groups/lookup.ts';
import { addTo } from '../groups/name-lookup.ts';
import type { Work } from '../pipeline/work.ts';
import type { ImportRecord } from '../staging/import-preview.ts';
import type { Stage } from '../staging/staging.ts';
import { nextFreeNumbers, numberAfter } from './free-numbers.ts';
import { disabledNotices, faultsError, mismatches, namesakeNotices, takenValues } from './row-checks.ts';
import { membershipStages, resolveRelations } from './row-relations.ts';
import { type Row, valuesIn } from './table-row.ts';

interface TypedImport {
  type: EntryType;
  /** All of the directory's, for the relations. */
  types: EntryType[];
  parent: string;
  mapping: TableMapping;
  mode: ImportMode;
}

async function readRows(connection: Connection, table: Table, { type, parent, mapping }: TypedImport): Promise<Row[]> {
  const groupColumns = type.relations.filter(isMembership).map(membershipColumn);
  const columns = mapping.columns.map((name) => (groupColumns.includes(name) ? '' : name));
  const attributesOf = attributeMapper(table.header.cells, { ...mapping, columns, classes: type.classes });
  const rows: Row[] = [];
  for await (const batch of table.rows) {
    for (const row of batch) {
      const attributes = underOneName(connection.schema, attributesOf(row));
      const written = row.cells[mapping.columns.indexOf('dn')]?.trim();
      const values = withDefaults(type, valuesIn(connection, type, attributes), () => undefined);
      rows.push({
        line: row.line,
        attributes,
        groups: mapping.columns.flatMap((column, index) =>
          groupColumns.includes(column)
            ? decodeCell(row.cells[index] ?? '', mapping.separator, row.line).map((value) => ({
                column,
                text: toText(value),
              }))
            : [],
        ),
        dn: written ? checkedDn(written, row.line) : dnFor(type, values, parent),
      });
    }
  }
  return rows;
}

/** Gives each row its entry, if that is on the server or staged. Siblings are read together. */
async function findCurrent(
  connection: Connection,
  rows: Row[],
  { type, parent }: TypedImport,
  work: Work,
): Promise<void> {
  const { trace } = connection.staging;
  const lookup = new Lookup(connection, work, parent);
  const siblings = new Map<string, Filter[]>();
  for (const { dn } of rows) {
    const origin = dn && trace.named(dn).origin;
    if (!origin) continue;
    const filter = and(...firstRdn(origin).avas.map((ava) => equals(ava.type, avaBytes(ava))));
    addTo(siblings, parentDn(origin), filter);
  }
  const attributes = [...type.fields, ...type.relations].map(({ attribute }) => attribute);
  const entries = new Map<TracedEntry, Entry>(lookup.newEntries.map(({ traced, staged }) => [traced, staged]));
  for (const [base, filters] of siblings) {
    const found = await lookup.findAny('Reading entries', filters, attributes, { base, scope: 'one' });
    for (const { traced, staged } of lookup.asStaged(found)) entries.set(traced, staged);
  }
  lookup.checkComplete('Not all rows could be looked up.');
  for (const row of rows) row.current = row.dn ? entries.get(trace.named(row.dn)) : undefined;
}

/** Fills in the row's defaults, and says what is wrong with it. An entry that exists gets only required ones that it lacks. */
function complete(
  connection: Connection,
  row: Row,
  { type, parent }: TypedImport,
  numberFor: (field: TypeField) => number | undefined,
): string[] {
  const { schema } = connection;
  const given = valuesIn(connection, type, row.attributes);
  const kept = valuesIn(connection, type, row.current?.attributes ?? []);
  for (const { attribute, isRequired } of row.current ? type.fields : [])
    if (!isRequired && !kept.has(attribute)) kept.set(attribute, []);
  const values = withDefaults(type, new Map([...kept, ...given]), numberFor);
  const written = type.fields.filter(({ attribute }) => given.has(attribute) || !kept.has(attribute));
  for (const { attribute } of written) {
    const texts = values.get(attribute) ?? [];
    if (!given.has(attribute) && texts.length > 0)
      row.attributes.push({ description: attribute, values: texts.map(toBytes) });
  }
  row.dn ??= dnFor(type, values, parent);
  const lacking = type.relations.filter(
    (relation) =>
      relation.holder === 'this' &&
      relation.isRequired &&
      !row.current &&
      !fieldFor(type, relation) &&
      findValues(schema, row, relation.attribute).length === 0,
  );
  return [
    ...written.flatMap((field) => fieldFault(schema, field, values.get(field.attribute) ?? []) ?? []),
    ...lacking.map(({ label }) => `${label} is required`),
  ];
}

export interface TypedRecords {
  records: ImportRecord[];
  notices: string[];
  /** For `Staging.inStages`, once the records are among the steps. */
  stagesFor(work: Work): Stage[];
}

/** A table's rows as entries of a type. Throws the faults of all rows together. */
export async function typedRecords(
  connection: Connection,
  table: Table,
  request: TypedImport,
  work: Work,
): Promise<TypedRecords> {
  const { type, parent, mode } = request;
  parseDn(parent);
  const rows = await readRows(connection, table, request);
  await findCurrent(connection, rows, request, work);
  const used = rows.filter(({ dn, current }) => !dn || mode !== (current ? 'add' : 'update'));
  const unresolved = await resolveRelations(connection, used, request, work);
  const inFile = rows.flatMap(({ attributes }) => attributes);
  const numbers = await nextFreeNumbers(connection, type, parent, work, inFile);
  const numberFor = ({ attribute }: TypeField): number => {
    const number = numbers.get(attribute) ?? 0;
    numbers.set(attribute, numberAfter(number));
    return number;
  };
  const faults = used.flatMap((row) => {
    const texts = complete(connection, row, request, numberFor);
    if (!row.dn && texts.length === 0) texts.push(`${type.namingAttribute} is empty, and the entry's name needs it`);
    return texts.map((text) => ({ line: row.line, text }));
  });
  const all = [
    ...faults,
    ...unresolved,
    ...mismatches(connection, used, type),
    ...(await takenValues(connection, used, request, work)),
  ];
  if (all.length > 0) throw faultsError(all);
  const unique = uniqueRules(type);
  const records = rows.map(({ line, dn = '', attributes, current }) => ({
    ...contentRecord({ dn, attributes }, line),
    unique,
    isAbsent: !current,
  }));
  return {
    records,
    notices: [...namesakeNotices(connection, used, type), ...disabledNotices(connection, used, type)],
    stagesFor: (later) => membershipStages(connection, used, type, later),
  };
}
