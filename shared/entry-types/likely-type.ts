import { columnsForType, membershipColumn } from '../formats/table-mapping.ts';
import { isClassAttribute } from '../ldap/attribute-description.ts';
import type { EntryType } from './entry-type.ts';

/** "Name" and "Description" alone fit nearly every type. */
const LEAST_COLUMNS = 3;

/**
 * The type to start an import with: the one that takes most of the columns and lacks nothing that it requires.
 * None where the table names its own DNs or classes, or where the `guessed` columns do as well without a type.
 */
export function likelyType(types: EntryType[], header: string[], guessed: string[]): EntryType | undefined {
  if (guessed.some((name) => name === 'dn' || isClassAttribute(name))) return undefined;
  const scoreOf = (type: EntryType): number => {
    const columns = columnsForType(type, header, guessed);
    const lacking = type.fields.filter(({ attribute, isRequired }) => isRequired && !columns.includes(attribute));
    if (lacking.some((field) => field.default === undefined)) return 0;
    if (lacking.length === 0 && columns.every((name, index) => name === guessed[index])) return 0;
    const own = [
      ...[...type.fields, ...type.relations].map(({ attribute }) => attribute),
      ...type.relations.map(membershipColumn),
    ];
    return columns.filter((name) => own.includes(name)).length;
  };
  const scores = types.map(scoreOf);
  return types[scores.indexOf(Math.max(LEAST_COLUMNS, ...scores))];
}
