import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBytes } from '../ldap/bytes.ts';
import { escapeValue, formatFilter, NAMED_RULES } from '../ldap/filter.ts';
import { parseFilter } from '../ldap/filter-parser.ts';
import { attributeName, awkwardText, checkSeeded } from '../seeded.test-support.ts';
import { lackOf, newCondition, newGroup, TESTS, toFilter, toRows, unfinished } from './filter-rows.ts';

const textOf = (row) => formatFilter(toFilter(row));

/** A group of one filter means that filter. */
function unwrapped(filter) {
  if (filter.filters?.length === 1) return unwrapped(filter.filters[0]);
  if (filter.filters) return { ...filter, filters: filter.filters.map(unwrapped) };
  return filter.filter ? { ...filter, filter: unwrapped(filter.filter) } : filter;
}

test('any filter comes back from its rows, and an input can hold each value', () => {
  const value = fc.oneof(fc.uint8Array(), awkwardText.map(toBytes), fc.string().map(toBytes)).map(escapeValue);
  const one = fc.constantFrom;
  const rule = one(':caseExactMatch', ...Object.values(NAMED_RULES).map((oid) => `:${oid}`));
  const joined = (...parts) => fc.tuple(one('('), ...parts, one(')')).map((texts) => texts.join(''));
  const list = (part, between, minLength) =>
    fc.array(part, { minLength, maxLength: 4 }).map((all) => all.join(between));
  const { text } = fc.letrec((tie) => ({
    text: fc.oneof(
      { maxDepth: 4 },
      joined(attributeName, one('=', '>=', '<=', '~=', ':=', ':dn:='), value),
      joined(attributeName, one('='), list(fc.oneof(one(''), value), '*', 2)),
      joined(fc.oneof(one(''), attributeName), one('', ':dn'), rule, one(':='), value),
      joined(one('!'), tie('text')),
      joined(one('&', '|'), list(tie('text'), '', 0)),
    ),
  }));
  const values = (row) => row.rows?.flatMap(values) ?? row.value;
  checkSeeded(
    fc.property(text, (typed) => {
      const rows = toRows(parseFilter(typed));
      expect(parseFilter(textOf(rows))).toEqual(unwrapped(parseFilter(typed)));
      expect(values(rows).join('')).not.toMatch(/\p{Cc}/u);
    }),
  );
});

test.each([
  ['(cn=a\\28b\\29\\2a\\5c41)', 'equals', 'a(b)*\\41'],
  ['(!(cn=Å*))', 'does not begin with', 'Å'],
  ['(cn=*a)', 'ends with', 'a'],
  ['(cn=*\\2a*)', 'contains', '*'],
  ['(cn=a*\\28*c)', 'fits the pattern', 'a*(*c'],
  ['(cn=a\\2a*c)', 'fits the pattern', 'a\\2a*c'],
  ['(!(cn=*))', 'is absent', ''],
  ['(cn>=a)', 'is at least', 'a'],
  ['(cn<=a)', 'is at most', 'a'],
  ['(cn~=a)', 'is roughly', 'a'],
  ['(objectGUID=\\00\\ff)', 'equals', '\\00\\ff'],
  ['(flags:1.2.840.113556.1.4.803:=3)', 'has all the bits', '3'],
  ['(!(flags:1.2.840.113556.1.4.804:=3))', 'has none of the bits', '3'],
  ['(memberOf:1.2.840.113556.1.4.1941:=cn=a)', 'leads by a chain to', 'cn=a'],
  ['(ou:dn:=a)', 'matches by rule', 'a'],
])('%s reads "%s"', (text, words, value) => {
  const [row] = toRows(parseFilter(text)).rows;
  expect([TESTS[row.test][Number(row.isNegated)], row.value, textOf(row)]).toEqual([words, value, text]);
});

test('half-filled conditions are left out, with what they lack', () => {
  const half = [
    newCondition({ value: 'a' }),
    newCondition({ attribute: 'cn)(sn', value: 'a' }),
    newCondition({ attribute: 'cn', test: 'contains' }),
    newCondition({ test: 'rule', rule: '2.', value: 'a' }),
  ];
  const group = newGroup('none', [
    newCondition({ attribute: ' sn ', value: ' b' }),
    newGroup('any', half),
    newGroup('all'),
  ]);
  expect(textOf(group)).toBe('(!(sn= b))');
  expect(unfinished(group).map(lackOf)).toEqual([
    'an attribute',
    'a valid attribute name',
    'a value',
    "a rule's name or OID",
  ]);
});
