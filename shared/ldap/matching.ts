import { toByteString, toExactText, toText } from './bytes.ts';
import { dnKey, type NamingRules } from './dn-comparison.ts';
import { parseGeneralizedTime } from './generalized-time.ts';
import { foldCase, foldSpaces } from './string-preparation.ts';

type Normalizer = (text: string, rules: NamingRules) => string;

const withoutSpaces: Normalizer = (text) => text.replaceAll(' ', '');
const telephone: Normalizer = (text) => foldCase(text).replace(/[ -]/g, '');
const lines: Normalizer = (text) => text.split('$').map(foldCase).join('$');

/** RFC 4517 section 4.2: name, OID, and what the rule ignores. */
const EQUALITY_RULES: [string, string, Normalizer][] = [
  ['objectIdentifierMatch', '2.5.13.0', foldCase],
  ['distinguishedNameMatch', '2.5.13.1', dnKey],
  ['caseIgnoreMatch', '2.5.13.2', foldCase],
  ['caseExactMatch', '2.5.13.5', foldSpaces],
  ['numericStringMatch', '2.5.13.8', withoutSpaces],
  ['caseIgnoreListMatch', '2.5.13.11', lines],
  ['telephoneNumberMatch', '2.5.13.20', telephone],
  ['uniqueMemberMatch', '2.5.13.23', dnKey],
  ['booleanMatch', '2.5.13.13', foldSpaces],
  ['integerMatch', '2.5.13.14', withoutSpaces],
  ['generalizedTimeMatch', '2.5.13.27', (text) => parseGeneralizedTime(text)?.toISOString() ?? text],
  ['caseExactIA5Match', '1.3.6.1.4.1.1466.109.114.1', foldSpaces],
  ['caseIgnoreIA5Match', '1.3.6.1.4.1.1466.109.114.2', foldCase],
];

export const EQUALITY_RULE_OIDS = EQUALITY_RULES.map(([name, oid]) => [name, oid] as const);

const normalizers = new Map(
  EQUALITY_RULES.flatMap(([name, oid, normalize]) => [
    [name.toLowerCase(), normalize],
    [oid, normalize],
  ]),
);

export const isCaseExactRule = (rule: string): boolean => normalizers.get(rule.toLowerCase()) === foldSpaces;

/** Equal for values that the rule takes as equal. A rule that we do not know compares bytes. */
export function matchingKey(rule: string | undefined, value: Uint8Array, rules: NamingRules): string {
  const normalize = normalizers.get(rule?.toLowerCase() ?? '');
  const text = normalize && toExactText(value);
  return normalize && text !== undefined ? `t${normalize(text, rules)}` : `b${toByteString(value)}`;
}

/** Each ordering and substring rule ignores what the equality rule of the same name does. */
const equalityRuleOf = (rule: string): string => rule.replace(/(Ordering|Substrings)(?=Match$)/i, '');

export function orderingOf(rule: string, rules: NamingRules): (a: Uint8Array, b: Uint8Array) => number {
  const keyOf = (value: Uint8Array): string | bigint =>
    /^integer/i.test(rule) && /^-?\d+$/.test(toText(value))
      ? BigInt(toText(value))
      : matchingKey(equalityRuleOf(rule), value, rules);
  return (a, b) => {
    const [first, second] = [keyOf(a), keyOf(b)];
    return first < second ? -1 : first > second ? 1 : first === second ? 0 : Number.NaN;
  };
}

/** A value, or a part of a substring filter, ready for comparing. Spaces count only between words. */
export function substringForm(rule: string, text: string, place: 'initial' | 'any' | 'final' | 'whole'): string {
  const normalize = normalizers.get(equalityRuleOf(rule).toLowerCase());
  const [start, end] = [
    place === 'any' || place === 'final' ? '\0' : '',
    place === 'any' || place === 'initial' ? '\0' : '',
  ];
  const guarded = start + text + end;
  const prepared =
    normalize === dnKey || !normalize
      ? guarded
      : normalize(guarded, { attributeKey: (name) => name, isCaseExact: () => false });
  return prepared.slice(start.length, prepared.length - end.length);
}
