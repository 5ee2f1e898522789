import { isClassAttribute } from '../ldap/attribute-description.ts';
import { toExactText, toText } from '../ldap/bytes.ts';
import { avaBytes, rdnsOf } from '../ldap/dn.ts';
import type { Attribute, Entry } from '../ldap/entry.ts';
import { type Filter, NAMED_RULES } from '../ldap/filter.ts';
import { matchingKey, orderingOf, substringForm } from '../ldap/matching.ts';
import type { Schema } from './schema.ts';
import { knownSyntax, syntaxMismatch } from './syntaxes.ts';

/** Undefined is RFC 4511's third truth value: it matches nothing, and neither does its negation. */
export type EntryTest = (entry: Entry) => boolean | undefined;
type ValueTest = (value: Uint8Array) => boolean;

const UNDEFINED: EntryTest = () => undefined;

function ruleOf(schema: Schema, attribute: string, keyword: 'EQUALITY' | 'ORDERING' | 'SUBSTR'): string | undefined {
  const definition = schema.find('attributeTypes', attribute.split(';')[0] ?? '');
  if (schema.publishesMatchingRules) return definition && schema.inherited(definition, keyword)?.value;
  // Active Directory publishes no rules, and matches everything by its syntax.
  const syntax = knownSyntax(schema.attributeType(attribute)?.syntax);
  return (
    definition &&
    (syntax?.usualEquality ??
      (syntax?.name === 'Integer'
        ? 'integerMatch'
        : syntax?.nature === 'time'
          ? 'generalizedTimeMatch'
          : 'octetStringMatch'))
  );
}

function equalityTest(schema: Schema, attribute: string, rule: string, asserted: Uint8Array): ValueTest | undefined {
  if (schema.attributeKey(attribute) === 'objectclass') {
    // An entry belongs to the superiors of its classes too (RFC 4512 section 3.3).
    const wanted = schema.find('objectClasses', toText(asserted));
    const answers = new Map<string, boolean>();
    if (!wanted) return undefined;
    return (value) => {
      const name = toText(value);
      const definition = answers.has(name) ? undefined : schema.find('objectClasses', name);
      if (!answers.has(name)) answers.set(name, !!definition && schema.lineage(definition).includes(wanted));
      return answers.get(name) === true;
    };
  }
  const key = matchingKey(rule, asserted, schema);
  return (value) => matchingKey(rule, value, schema) === key;
}

function substringTest(rule: string, { initial, any, final }: Filter & { kind: 'substrings' }): ValueTest | undefined {
  const form = (part: Uint8Array | undefined, place: 'initial' | 'any' | 'final' | 'whole'): string | undefined => {
    const text = part ? toExactText(part) : '';
    return text === undefined ? undefined : substringForm(rule, text, place);
  };
  const [start, end, ...middles] = [
    form(initial, 'initial'),
    form(final, 'final'),
    ...any.map((part) => form(part, 'any')),
  ];
  if (start === undefined || end === undefined || middles.includes(undefined)) return undefined;
  return (value) => {
    const text = form(value, 'whole');
    if (text === undefined || !text.startsWith(start)) return false;
    let at = start.length;
    for (const middle of middles as string[]) {
      const found = text.indexOf(middle, at);
      if (found < 0) return false;
      at = found + middle.length;
    }
    return text.length - end.length >= at && text.endsWith(end);
  };
}

function valueTest(
  schema: Schema,
  filter: Filter & { kind: 'compare' | 'substrings' | 'present' },
): ValueTest | undefined {
  const { attribute } = filter;
  const type = schema.attributeType(attribute);
  if (!type) return undefined;
  if (filter.kind === 'present') return () => true;
  const isOrdering = filter.kind === 'compare' && (filter.comparison === '>=' || filter.comparison === '<=');
  const rule = ruleOf(
    schema,
    attribute,
    filter.kind === 'substrings' ? 'SUBSTR' : isOrdering ? 'ORDERING' : 'EQUALITY',
  );
  if (!rule) return undefined;
  if (filter.kind === 'substrings') return substringTest(rule, filter);
  if (syntaxMismatch(type.syntax, filter.value) && !schema.isAssumed(attribute)) return undefined;
  if (!isOrdering) return equalityTest(schema, attribute, rule, filter.value);
  const order = orderingOf(rule, schema);
  return (value) => order(value, filter.value) * (filter.comparison === '>=' ? 1 : -1) >= 0;
}

/** The bit rules that Active Directory brought in, and OpenLDAP has too. */
const BIT_TESTS = new Map<string, (value: bigint, mask: bigint) => boolean>([
  [NAMED_RULES.allBits, (value, mask) => (value & mask) === mask],
  [NAMED_RULES.anyBit, (value, mask) => (value & mask) !== 0n],
]);

function bitTest(schema: Schema, attribute: string, rule: string, asserted: Uint8Array): EntryTest | undefined {
  const test = BIT_TESTS.get(rule);
  const isInteger = (text: string): boolean => /^-?\d+$/.test(text);
  if (!test || !schema.attributeType(attribute) || !isInteger(toText(asserted))) return undefined;
  const [mask, isCovered] = [BigInt(toText(asserted)), schema.coverage(attribute)];
  return ({ attributes }) =>
    attributes.some(
      ({ description, values }) =>
        isCovered(description) && values.map(toText).some((text) => isInteger(text) && test(BigInt(text), mask)),
    );
}

function extensibleTest(
  schema: Schema,
  { attribute, rule: named, dnAttributes, value }: Filter & { kind: 'extensible' },
): EntryTest {
  if (named && BIT_TESTS.has(named)) return bitTest(schema, attribute ?? '', named, value) ?? UNDEFINED;
  const rule = named
    ? (schema.find('matchingRules', named)?.names[0] ?? undefined)
    : attribute && ruleOf(schema, attribute, 'EQUALITY');
  if (!rule || (attribute && !schema.attributeType(attribute))) return UNDEFINED;
  const key = matchingKey(rule, value, schema);
  const isCovered = attribute ? schema.coverage(attribute) : (): boolean => true;
  const matches = ({ description, values }: Attribute): boolean =>
    isCovered(description) && values.some((each) => matchingKey(rule, each, schema) === key);
  const naming = (dn: string): Attribute[] =>
    rdnsOf(dn).flatMap(({ avas }) => avas.map((ava) => ({ description: ava.type, values: [avaBytes(ava)] })));
  return ({ dn, attributes }) => attributes.some(matches) || (dnAttributes && naming(dn).some(matches));
}

/** RFC 4511 section 4.5.1.7. An approximate match is taken as equality, which that allows. */
export function compileFilter(schema: Schema, filter: Filter): EntryTest {
  if ('filters' in filter) {
    const tests = filter.filters.map((each) => compileFilter(schema, each));
    const deciding = filter.kind === 'or';
    return (entry) => {
      let result: boolean | undefined = !deciding;
      for (const test of tests) {
        const answer = test(entry);
        if (answer === deciding) return deciding;
        if (answer === undefined) result = undefined;
      }
      return result;
    };
  }
  if (filter.kind === 'not') {
    const test = compileFilter(schema, filter.filter);
    return (entry) => {
      const answer = test(entry);
      return answer === undefined ? undefined : !answer;
    };
  }
  if (filter.kind === 'extensible') return extensibleTest(schema, filter);
  // Every entry has a class, even where its file leaves that out.
  if (filter.kind === 'present' && isClassAttribute(filter.attribute)) return () => true;
  const test = valueTest(schema, filter);
  const isCovered = schema.coverage(filter.attribute);
  return test
    ? ({ attributes }) => attributes.some(({ description, values }) => isCovered(description) && values.some(test))
    : UNDEFINED;
}
