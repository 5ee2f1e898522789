import { ATTRIBUTE_TYPE, isAttributeDescription } from '../ldap/attribute-description.ts';
import { concatBytes, toBytes, toExactText } from '../ldap/bytes.ts';
import { escapeValue, type Filter, grouped, NAMED_RULES, not, present, wildcardFilter } from '../ldap/filter.ts';

// A filter as the builder shows it. Unlike a filter, rows may be half filled in.

/** Each test's words, and those of its negation. */
export const TESTS = {
  '=': ['equals', 'does not equal'],
  contains: ['contains', 'does not contain'],
  begins: ['begins with', 'does not begin with'],
  ends: ['ends with', 'does not end with'],
  present: ['is present', 'is absent'],
  pattern: ['fits the pattern', 'does not fit the pattern'],
  '>=': ['is at least', 'is not at least'],
  '<=': ['is at most', 'is not at most'],
  '~=': ['is roughly', 'is not roughly'],
  allBits: ['has all the bits', 'lacks one of the bits'],
  anyBit: ['has any of the bits', 'has none of the bits'],
  inChain: ['leads by a chain to', 'has no chain to'],
  rule: ['matches by rule', 'does not match by rule'],
} as const;
export type Test = keyof typeof TESTS;

export const MATCHES = { all: 'All of', any: 'Any of', none: 'None of', notAll: 'Not all of' };

export interface ConditionRow {
  id: number;
  attribute: string;
  test: Test;
  isNegated: boolean;
  value: string;
  /** For a value that an input cannot hold as plain text: `\00` is then a byte, and no text is the empty value. */
  isEscaped: boolean;
  rule: string;
  dnAttributes: boolean;
}

export interface GroupRow {
  id: number;
  match: keyof typeof MATCHES;
  rows: Row[];
}

export type Row = ConditionRow | GroupRow;

const RULE = new RegExp(`^${ATTRIBUTE_TYPE.source}$`);
let lastId = 0;

export const newCondition = (more?: Partial<ConditionRow>): ConditionRow => ({
  id: ++lastId,
  attribute: '',
  test: '=',
  isNegated: false,
  value: '',
  isEscaped: false,
  rule: '',
  dnAttributes: false,
  ...more,
});

export const newGroup = (match: GroupRow['match'], rows: Row[] = [newCondition()]): GroupRow => ({
  id: ++lastId,
  match,
  rows,
});

/** `parts` has several only for a pattern, and stars go between them. */
function withValue(test: Test, ...parts: (Uint8Array | undefined)[]): Partial<ConditionRow> {
  const texts = parts.map((part) => (part ? toExactText(part) : ''));
  const isPlain = (text?: string): boolean =>
    text !== undefined && !/\p{Cc}/u.test(text) && !(test === 'pattern' && text.includes('*'));
  const isEscaped = !texts.every(isPlain) || texts.join('*') === '';
  return { test, isEscaped, value: (isEscaped ? parts.map(escapeValue) : texts).join('*') };
}

function substringsValue({ initial, any, final }: Filter & { kind: 'substrings' }): Partial<ConditionRow> {
  const [only, ...more] = [initial, ...any, final].filter(Boolean);
  if (more.length > 0) return withValue('pattern', initial, ...any, final);
  return withValue(initial ? 'begins' : final ? 'ends' : 'contains', only);
}

function rowOf(filter: Filter): Row {
  if ('filters' in filter) return newGroup(filter.kind === 'and' ? 'all' : 'any', filter.filters.map(rowOf));
  if (filter.kind === 'not') {
    const row = rowOf(filter.filter);
    if (filter.filter.kind === 'not') return newGroup('none', [row]);
    return 'rows' in row ? { ...row, match: row.match === 'any' ? 'none' : 'notAll' } : { ...row, isNegated: true };
  }
  const { attribute = '' } = filter;
  if (filter.kind === 'present') return newCondition({ attribute, test: 'present' });
  if (filter.kind === 'compare') return newCondition({ attribute, ...withValue(filter.comparison, filter.value) });
  if (filter.kind === 'substrings') return newCondition({ attribute, ...substringsValue(filter) });
  const { rule = '', dnAttributes, value } = filter;
  const [named] = Object.entries(NAMED_RULES).find(([, oid]) => oid === rule && attribute && !dnAttributes) ?? [];
  return newCondition({ attribute, rule, dnAttributes, ...withValue((named as Test) ?? 'rule', value) });
}

export function toRows(filter: Filter): GroupRow {
  const row = rowOf(filter);
  return 'rows' in row ? row : newGroup('all', [row]);
}

/** What a condition needs before it can be a part of the filter. */
export function lackOf(row: ConditionRow): string | undefined {
  const [attribute, rule] = [row.attribute.trim(), row.test === 'rule' ? row.rule.trim() : ''];
  if (!attribute && !rule) return row.test === 'rule' ? 'an attribute or a rule' : 'an attribute';
  if (attribute && !isAttributeDescription(attribute)) return 'a valid attribute name';
  if (rule && !RULE.test(rule)) return "a rule's name or OID";
  return row.test === 'present' || row.value !== '' || row.isEscaped ? undefined : 'a value';
}

export const isBlank = (row: ConditionRow): boolean => row.attribute + row.rule + row.value === '';

/** The conditions in which something is typed, but not enough. */
export const unfinished = (row: Row): ConditionRow[] =>
  'rows' in row ? row.rows.flatMap(unfinished) : lackOf(row) && !isBlank(row) ? [row] : [];

function unescaped(text: string): Uint8Array {
  const pieces = text.split(/\\([0-9a-f]{2})/i);
  return concatBytes(pieces.map((piece, at) => (at % 2 ? Uint8Array.of(Number.parseInt(piece, 16)) : toBytes(piece))));
}

function testFilter(row: ConditionRow): Filter {
  const { test, dnAttributes } = row;
  const bytesOf = row.isEscaped ? unescaped : toBytes;
  const [attribute, value, star] = [row.attribute.trim(), bytesOf(row.value), new Uint8Array()];
  switch (test) {
    case 'present':
      return present(attribute);
    case 'contains':
      return wildcardFilter(attribute, [star, value, star]);
    case 'begins':
      return wildcardFilter(attribute, [value, star]);
    case 'ends':
      return wildcardFilter(attribute, [star, value]);
    case 'pattern':
      return wildcardFilter(attribute, row.value.split('*').map(bytesOf));
    case 'allBits':
    case 'anyBit':
    case 'inChain':
      return { kind: 'extensible', attribute, rule: NAMED_RULES[test], dnAttributes: false, value };
    case 'rule': {
      const rule = row.rule.trim() || undefined;
      return { kind: 'extensible', attribute: attribute || undefined, rule, dnAttributes, value };
    }
    default:
      return { kind: 'compare', attribute, comparison: test, value };
  }
}

/** Leaves out the conditions that lack something, and the groups that hold only such. */
export function toFilter(row: Row): Filter | undefined {
  if (!('rows' in row)) return lackOf(row) ? undefined : row.isNegated ? not(testFilter(row)) : testFilter(row);
  const filters = row.rows.flatMap((each) => toFilter(each) ?? []);
  if (filters.length === 0 && row.rows.length > 0) return undefined;
  const filter = grouped(row.match === 'all' || row.match === 'notAll' ? 'and' : 'or', filters);
  return row.match === 'none' || row.match === 'notAll' ? not(filter) : filter;
}
