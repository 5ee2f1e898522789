import { expect, test } from 'vitest';
import { guessMapping } from '../formats/table-mapping.ts';
import { Schema } from '../schema/schema.ts';
import { standardSubschema } from '../schema/standard-schema.ts';
import { builtInTypes } from './built-in-types.ts';
import { likelyType } from './likely-type.ts';

test.each([
  ['First name,Last name,Login', 'Person'],
  ['Full name,Last name,Login,Groups', 'Person'],
  ['First name,Last name,Login,Group number', 'POSIX account'],
  ['Full name,Last name,Login,Email', undefined],
  ['First name,Last name,Email', undefined],
  ['dn,First name,Last name,Login', undefined],
  ['objectClass,First name,Last name,Login', undefined],
  ['Name,Description', undefined],
])('a table of %s starts as %s', (text, expected) => {
  const [schema, header] = [new Schema(standardSubschema()), text.split(',')];
  const { columns } = guessMapping(schema, header, '');
  expect(likelyType(builtInTypes(schema, 'dc=example'), header, columns)?.name).toBe(expected);
});
