import { expect, test } from 'vitest';
import { Schema } from '../schema/schema.ts';
import { standardSubschema } from '../schema/standard-schema.ts';
import { guessMapping } from './table-mapping.ts';

test.each([
  ['Login,Last name', ['inetOrgPerson']],
  ['dn,SN', ['inetOrgPerson']],
  ['dn,description', []],
  ['dn,sn,objectClass', []],
])('the classes guessed for %s are %j', (header, classes) => {
  expect(guessMapping(new Schema(standardSubschema()), header.split(','), '').classes).toEqual(classes);
});
