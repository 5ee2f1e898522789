import { writtenAttributes } from '../../shared/changes/secrets.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { uniqueRule } from '../../shared/entry-types/type-values.ts';
import { toBytes, toText } from '../../shared/ldap/bytes.ts';
import type { Attribute } from '../../shared/ldap/entry.ts';
import { type Filter, present } from '../../shared/ldap/filter.ts';
import { serverFamily } from '../../shared/ldap/root-dse.ts';
import { LkupError } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import { contextOf, searchUnder } from '../pipeline/uniqueness.ts';
import type { Work } from '../pipeline/work.ts';

const INTEGER = '1.3.6.1.4.1.1466.115.121.1.27';

/** What Unix systems give to "nobody" and to "no user", in 16 and in 32 bits. */
const RESERVED = [65_534, 65_535, 4_294_967_294, 4_294_967_295];

export function numberAfter(number: number): number {
  return RESERVED.includes(number + 1) ? numberAfter(number + 1) : number + 1;
}

/** Otherwise a search for higher numbers finds nothing, or takes 9 for more than 10. */
function isOrdered({ schema, directory }: Connection, attribute: string): boolean {
  const definition = schema.find('attributeTypes', attribute);
  const hasRule = !!definition && !!schema.inherited(definition, 'ORDERING');
  return (
    schema.attributeType(attribute)?.syntax === INTEGER && (hasRule || serverFamily(directory.rootDse) !== 'openldap')
  );
}

/**
 * For each field with such a default, the number after the highest one on the server, among the staged changes
 * and in `others`. A gap is not filled: files may still belong to the number that a deleted account had.
 */
export async function nextFreeNumbers(
  connection: Connection,
  type: EntryType,
  parent: string,
  work: Work,
  others: Attribute[] = [],
): Promise<Map<string, number>> {
  const { schema, staging } = connection;
  const numbers = new Map<string, number>();
  for (const field of type.fields) {
    if (typeof field.default !== 'object') continue;
    const { attribute } = field;
    let highest = field.default.nextFreeFrom - 1;
    let count = 0;
    const take = ({ attributes }: { attributes: Attribute[] }): void => {
      for (const { description, values } of attributes) {
        if (schema.attributeKey(description) !== schema.attributeKey(attribute)) continue;
        for (const number of values.map((value) => Number(toText(value))))
          if (Number.isSafeInteger(number) && number > highest && !RESERVED.includes(number)) highest = number;
      }
      work.report(`Finding a free ${attribute}`, ++count);
    };
    // Where a size limit cuts the search short, the next one starts above what it found.
    for (let filter: Filter = present(attribute), isFirst = true; ; isFirst = false) {
      const before = highest;
      const base = contextOf(connection, parent);
      const incomplete = await searchUnder(connection, base, uniqueRule(type, field), filter, take, work);
      if (!incomplete) break;
      if (!isOrdered(connection, attribute) || (highest === before && !isFirst))
        throw new LkupError({ ...incomplete, message: `No free ${attribute} was found. ${incomplete.message}` });
      filter = { kind: 'compare', attribute, comparison: '>=', value: toBytes(`${highest + 1}`) };
    }
    take({ attributes: [...staging.steps.flatMap(writtenAttributes), ...others] });
    numbers.set(attribute, numberAfter(highest));
  }
  return numbers;
}
