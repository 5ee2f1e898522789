import fc from 'fast-check';
import { expect, test } from 'vitest';
import { problemOf } from '../problem.ts';
import { attributeName, awkwardText, checkSeeded } from '../seeded.test-support.ts';
import { toBytes } from './bytes.ts';
import { formatFilter } from './filter.ts';
import { parseFilter } from './filter-parser.ts';
import { classifyInput, quickFilter } from './search-input.ts';

test.each([
  ['cn=a', '(cn=a)'],
  [' (& (cn=a b )\n (!(sn=*)) ) ', '(&(cn=a b )(!(sn=*)))'],
  ['(&)', '(&)'],
  ['(|)', '(|)'],
  ['(cn;lang-de=\\c3\\85*\\2A*)', '(cn;lang-de=Å*\\2a*)'],
  ['(2.5.4.3~=a)', '(2.5.4.3~=a)'],
  ['(:DN:2.5.13.5:=a)', '(:dn:2.5.13.5:=a)'],
  ['(cn=)', '(cn=)'],
])('reads %j', (text, expected) => expect(formatFilter(parseFilter(text))).toBe(expected));

test.each([
  ['', 0, 'an attribute name is expected'],
  ['(cn=a', 5, '")" is expected'],
  ['(&(cn=a)', 8, '")" is expected'],
  ['(cn=a))', 6, 'closes nothing'],
  ['(cn=a)(sn=b)', 6, 'after the end'],
  ['(cn=a(b))', 5, 'cannot stand in a value'],
  ['(cn=a\\zz)', 5, 'two hexadecimal digits'],
  ['(cn>a)', 3, '=, >=, <= or ~='],
  ['(cn>=a*)', 6, 'wildcard'],
  ['(!(a=b)(c=d))', 7, '")" is expected'],
  ['(:=a)', 1, 'matching rule'],
  ['(!'.repeat(100_000), 402, 'nested more than 200'],
])('refuses case %#', (text, position, cause) => {
  expect(problemOf(() => parseFilter(text))).toMatchObject({
    kind: 'input',
    position,
    message: expect.stringContaining(cause),
  });
});

test('any filter comes back from its text', () => {
  const value = fc.oneof(fc.uint8Array(), awkwardText.map(toBytes));
  const part = value.filter((bytes) => bytes.length > 0);
  const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
  const kind = fc.constantFrom;
  const attribute = attributeName;
  const { filter } = fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 4 },
      fc.record({ kind: kind('compare'), attribute, comparison: kind('=', '>=', '<=', '~='), value }),
      fc.record({ kind: kind('present'), attribute }),
      fc
        .record({
          kind: kind('substrings'),
          attribute,
          initial: optional(part),
          any: fc.array(part),
          final: optional(part),
        })
        .filter(({ initial, any, final }) => !!(initial || final || any.length)),
      fc.record({
        kind: kind('extensible'),
        attribute: optional(attribute),
        rule: kind('2.5.13.5', 'caseExactMatch'),
        dnAttributes: fc.boolean(),
        value,
      }),
      fc.record({ kind: kind('not'), filter: tie('filter') }),
      fc.record({ kind: kind('and', 'or'), filters: fc.array(tie('filter'), { maxLength: 3 }) }),
    ),
  }));
  checkSeeded(fc.property(filter, (each) => void expect(parseFilter(formatFilter(each))).toEqual(each)));
});

test.each([
  ['contains', 'a(b)', '(cn=*a\\28b\\29*)'],
  ['equals', 'a*b\\', '(cn=a*b\\5c)'],
  ['begins with', 'a*', '(cn=a*)'],
  ['ends with', ')(uid=', '(cn=*\\29\\28uid=)'],
  ['contains', '*', '(cn=*)'],
  ['equals', '', '(objectClass=*)'],
])('quick search: %s %j', (condition, text, expected) =>
  expect(formatFilter(quickFilter('cn', condition, text))).toBe(expected),
);

test.each([
  ['Åsa', 'text'],
  ['(555) 0100', 'text'],
  ['Smith, John', 'text'],
  ['(cn=a', 'filter'],
  ['uid=a*', 'filter'],
  ['uidNumber>=5', 'filter'],
  ['cn=Smith, J*', 'filter'],
  ['uid=a,dc=b', 'dn'],
  ['uid=a,,dc=b', 'dn'],
  ['cn=a(b)*,dc=b', 'dn'],
  [' LDAPS://host/', 'url'],
  ['https://example.com', 'text'],
])('%j in the search box is %s', (text, kind) => expect(classifyInput(text)).toBe(kind));
