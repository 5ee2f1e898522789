import { z } from 'zod';
import type { EntryType, TypeRelation } from '../entry-types/entry-type.ts';
import { isMembership } from '../entry-types/type-values.ts';
import { isAttributeDescription, isClassAttribute } from '../ldap/attribute-description.ts';
import { toBytes, toExactText } from '../ldap/bytes.ts';
import { escapeDnValue } from '../ldap/dn.ts';
import type { Attribute } from '../ldap/entry.ts';
import { inputError } from '../problem.ts';
import type { Schema } from '../schema/schema.ts';
import { contentRecord, errorAtLine, type FileRecord } from './record.ts';
import { checkedDn, mergedAttributes } from './record-checks.ts';
import { decodeCell } from './table-cells.ts';

export interface TableRow {
  line: number;
  cells: string[];
}

export const tableMapping = z.object({
  /** For each column: an attribute, `dn`, a type's `membershipColumn`, or nothing. */
  columns: z.array(z.string()),
  /** `{name}` is the row's value of an attribute, or of a column by its header. */
  dnPattern: z.string(),
  classes: z.array(z.string()),
  /** Between the values of one cell. A line break always is. */
  separator: z.string(),
});

export type TableMapping = z.infer<typeof tableMapping>;

export const isDnHeader = (header: string): boolean => /^(dn|distinguishedName)$/i.test(header);

/** An export from Active Directory has both, and there `distinguishedName` is an attribute. */
function dnColumnOf(header: string[]): number {
  const short = header.findIndex((text) => /^dn$/i.test(text));
  return short >= 0 ? short : header.findIndex(isDnHeader);
}

/** For a table that needs no mapping: a `dn` column, and attribute names above the others. */
export function directMapping({ cells, line }: TableRow): TableMapping {
  const dnColumn = dnColumnOf(cells);
  const advice = "Import it in lkup's window, which lets you map the columns.";
  if (dnColumn < 0) throw errorAtLine(line, 'the header has no column "dn"', cells.join(', '), advice);
  const odd = cells.find((header) => header !== '' && !isAttributeDescription(header));
  if (odd !== undefined) throw errorAtLine(line, 'this header is not an attribute name', odd, advice);
  return { columns: cells.with(dnColumn, 'dn'), dnPattern: '{dn}', classes: [], separator: '' };
}

const USUAL_HEADERS: [RegExp, string][] = [
  [/^(first|given|fore)name$/, 'givenName'],
  [/^(last|family|sur)name$/, 'sn'],
  [/^(full)?name$/, 'cn'],
  [/^e?mail(address)?$/, 'mail'],
  [/^(user(name|id)?|login)$/, 'uid'],
  [/^(tele)?phone(number)?$/, 'telephoneNumber'],
  [/^(jobtitle|position)$/, 'title'],
  [/^department$/, 'ou'],
  [/^(city|location)$/, 'l'],
];

const compacted = (header: string): string => header.toLowerCase().replace(/[\s_*-]/g, '');

/** A column of the groups to join fills no attribute of its row, so it goes by a name that none can have. */
export const membershipColumn = ({ label }: TypeRelation): string => `[${label}]`;

/** The columns for a type: by its labels and attributes, else as `guessed` without it. */
export function columnsForType({ fields, relations }: EntryType, header: string[], guessed: string[]): string[] {
  const memberships = relations.filter(isMembership).flatMap((relation) => {
    const labels = relation.key ? [relation.label] : [relation.label, 'memberOf'];
    return labels.map((label) => ({ label, attribute: membershipColumn(relation) }));
  });
  const targets = [...fields, ...relations.filter(({ holder }) => holder === 'this'), ...memberships];
  return header.map((text, index) => {
    const by = (part: 'label' | 'attribute'): string | undefined =>
      targets.find((target) => compacted(target[part]) === compacted(text))?.attribute;
    // Where a type's entries have a logon name, that is what a login means.
    const logon = guessed[index] === 'uid' && targets.find(({ attribute }) => attribute === 'sAMAccountName');
    return by('label') ?? by('attribute') ?? (logon ? logon.attribute : (guessed[index] ?? ''));
  });
}

/** A first guess for the user to correct. */
export function guessMapping(schema: Schema, header: string[], base: string): TableMapping {
  const columns = header.map((text, index) => {
    const compact = compacted(text);
    if (index === dnColumnOf(header)) return 'dn';
    const usual = USUAL_HEADERS.find(([pattern]) => pattern.test(compact))?.[1];
    return usual ?? (schema.attributeType(text) ? text : (schema.attributeType(compact)?.name ?? ''));
  });
  const naming = ['uid', 'cn'].find((name) => columns.includes(name)) ?? 'cn';
  // A person needs a surname. A table without one may update entries of any class.
  const makesPeople = columns.some((name) => /^sn$/i.test(name)) && !columns.some((name) => isClassAttribute(name));
  return {
    columns,
    dnPattern: columns.includes('dn') ? '{dn}' : `${naming}={${naming}}${base && `,${base}`}`,
    classes: makesPeople ? ['inetOrgPerson'] : [],
    separator: '',
  };
}

/** Checks the columns, and gives what reads a row's attributes. */
export function attributeMapper(
  header: string[],
  { columns, classes, separator }: TableMapping,
): (row: TableRow) => Attribute[] {
  const odd = columns.find((name) => name !== '' && !isAttributeDescription(name));
  if (odd !== undefined) throw inputError(`"${odd}" is not an attribute name.`);
  return ({ cells, line }) => {
    const surplus = cells.findIndex((cell, index) => cell.trim() !== '' && !header[index] && !columns[index]);
    if (surplus >= 0)
      throw errorAtLine(
        line,
        `column ${surplus + 1} has a value but no header`,
        undefined,
        'A value with a comma in it needs quotes.',
      );
    const attributes = columns.flatMap((description, index) =>
      description === '' || description === 'dn'
        ? []
        : { description, values: decodeCell(cells[index] ?? '', separator, line) },
    );
    return mergedAttributes([{ description: 'objectClass', values: classes.map(toBytes) }, ...attributes]);
  };
}

/** Checks the mapping, and gives what turns a row into an entry. */
export function rowMapper(header: string[], mapping: TableMapping): (row: TableRow) => FileRecord {
  const { columns, dnPattern, separator } = mapping;
  const attributesOf = attributeMapper(header, mapping);
  const columnOf = (name: string): number => {
    const among = (names: string[]): number => names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
    const index = among(columns) >= 0 ? among(columns) : among(header);
    if (index < 0) throw inputError(`The DN pattern has {${name}}, but no column has that header or attribute.`);
    return index;
  };
  const sources = new Map([...dnPattern.matchAll(/\{([^{}]*)\}/g)].map(([, name = '']) => [name, columnOf(name)]));
  if (sources.size === 0)
    throw inputError(
      'The DN pattern has no placeholder, so all rows would get one name.',
      'Write it like uid={uid},ou=People,dc=example,dc=com.',
    );

  return ({ cells, line }) => {
    const attributes = attributesOf({ cells, line });
    const dn = dnPattern.replace(/\{([^{}]*)\}/g, (_, name: string) => {
      const index = sources.get(name) ?? 0;
      const isWholeDn = columns[index] === 'dn';
      const [value] = decodeCell(cells[index] ?? '', isWholeDn ? '' : separator, line);
      const text = value && toExactText(value);
      if (text === undefined) throw errorAtLine(line, `"${header[index]}" is empty, and the entry's name needs it`);
      return isWholeDn ? text : escapeDnValue(text);
    });
    return contentRecord({ dn: checkedDn(dn, line), attributes }, line);
  };
}
