import { expect, test } from 'vitest';
import { toBytes } from './bytes.ts';
import { contextAround } from './root-dse.ts';

const DOMAIN = 'DC=example,DC=test';
const CONFIGURATION = `CN=Configuration,${DOMAIN}`;
const SCHEMA = `CN=Schema,${CONFIGURATION}`;
const listing = (...contexts) => ({
  dn: '',
  attributes: [{ description: 'namingContexts', values: contexts.map(toBytes) }],
});

test.each([
  [`cn=Ada,${DOMAIN}`, DOMAIN],
  [`cn=Sites,${CONFIGURATION.toLowerCase()}`, CONFIGURATION],
  [CONFIGURATION, CONFIGURATION],
  [`cn=User,${SCHEMA}`, SCHEMA],
  ['o=elsewhere', undefined],
])('the context around %s is the innermost, in whatever order the server lists them', (dn, expected) => {
  expect(contextAround(listing(DOMAIN, CONFIGURATION, SCHEMA), dn)).toBe(expected);
  expect(contextAround(listing(SCHEMA, DOMAIN, CONFIGURATION), dn)).toBe(expected);
});

test('the empty context holds what no other does', () => {
  expect(['cn=a,o=x', 'o=y'].map((dn) => contextAround(listing('', 'o=x'), dn))).toEqual(['o=x', '']);
});
