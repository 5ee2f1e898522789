import type { ImportMode } from '../../shared/api/files.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import type { EntryType, TypeField } from '../../shared/entry-types/entry-type.ts';
import {
  dnFor,
  type FieldValues,
  fieldFault,
  uniqueRule,
  uniqueRules,
  withDefaults,
} from '../../shared/entry-types/type-values.ts';
import { contentRecord } from '../../shared/formats/record.ts';
import { checkedDn } from '../../shared/formats/record-checks.ts';
import { attributeMapper, type TableMapping } from '../../shared/formats/table-mapping.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import { avaBytes, firstRdn, parentDn, parseDn } from '../../shared/ldap/dn.ts';
import type { Attribute, Entry } from '../../shared/ldap/entry.ts';
import { equals, type Filter } from '../../shared/ldap/filter.ts';
import { LkupError } from '../../shared/problem.ts';
import { findValues, hasValue, underOneName } from '../../shared/schema/attribute-values.ts';
import { counted } from '../../shared/wording.ts';
import type { Connection } from '../connections/connection.ts';
import type { Table } from '../files/table-rows.ts';
import { allOf, Lookup } from '../groups/lookup.ts';
import { contextOf, findHolders } from '../pipeline/uniqueness.ts';
import type { Work } from '../pipeline/work.ts';
import type { ImportRecord } from '../staging/import-preview.ts';
import { nextFreeNumbers, numberAfter } from './free-numbers.ts';

const MAX_FAULTS = 8;

interface TypedImport {
  type: EntryType;
  parent: string;
  mapping: TableMapping;
  mode: ImportMode;
}

interface Row {
  line: number;
  /** Unknown while it rests on a number that is yet to be given. */
  dn?: string;
  attributes: Attribute[];
  current?: Entry;
}

type Fault = { line: number; text: string };

function valuesIn({ schema }: Connection, { fields }: EntryType, attributes: Attribute[]): FieldValues {
  const pairs = fields.map(
    ({ attribute }) => [attribute, findValues(schema, { attributes }, attribute).map(toText)] as const,
  );
  return new Map(pairs.filter(([, texts]) => texts.length > 0));
}

async function readRows(connection: Connection, table: Table, { type, parent, mapping }: TypedImport): Promise<Row[]> {
  const attributesOf = attributeMapper(table.header.cells, { ...mapping, classes: type.classes });
  const rows: Row[] = [];
  for await (const batch of table.rows) {
    for (const row of batch) {
      const attributes = underOneName(connection.schema, attributesOf(row));
      const written = row.cells[mapping.columns.indexOf('dn')]?.trim();
      const values = withDefaults(type, valuesIn(connection, type, attributes), () => undefined);
      rows.push({
        line: row.line,
        attributes,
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
    const filter = allOf(...firstRdn(origin).avas.map((ava) => equals(ava.type, avaBytes(ava))));
    if (!siblings.get(parentDn(origin))?.push(filter)) siblings.set(parentDn(origin), [filter]);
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
    ({ holder, isRequired, attribute }) =>
      holder === 'this' && isRequired && !row.current && findValues(schema, row, attribute).length === 0,
  );
  return [
    ...written.flatMap((field) => fieldFault(schema, field, values.get(field.attribute) ?? []) ?? []),
    ...lacking.map(({ label }) => `${label} is required`),
  ];
}

async function takenValues(
  connection: Connection,
  rows: Row[],
  { type, parent }: TypedImport,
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

function faultsError(faults: Fault[]): LkupError {
  const shown = faults.toSorted((a, b) => a.line - b.line).slice(0, MAX_FAULTS);
  const more = faults.length - shown.length;
  return new LkupError({
    kind: 'input',
    message: shown.map(({ line, text }) => `Line ${line}: ${text}.`).join('\n'),
    advice: `${more > 0 ? `And ${counted(more, 'more fault')}. ` : ''}Correct the file or the columns. Nothing was staged.`,
    line: shown[0]?.line,
  });
}

/** A table's rows as entries of a type. Throws the faults of all rows together. */
export async function typedRecords(
  connection: Connection,
  table: Table,
  request: TypedImport,
  work: Work,
): Promise<ImportRecord[]> {
  const { type, parent, mode } = request;
  parseDn(parent);
  const rows = await readRows(connection, table, request);
  await findCurrent(connection, rows, request, work);
  const used = rows.filter(({ dn, current }) => !dn || mode !== (current ? 'add' : 'update'));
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
  const all = [...faults, ...(await takenValues(connection, used, request, work))];
  if (all.length > 0) throw faultsError(all);
  const unique = uniqueRules(type);
  return rows.map(({ line, dn = '', attributes, current }) => ({
    ...contentRecord({ dn, attributes }, line),
    unique,
    isAbsent: !current,
  }));
}
