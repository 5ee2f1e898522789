import { toByteString, toExactText } from './bytes.ts';
import { dnKey, type NamingRules } from './dn-comparison.ts';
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
  ['caseExactIA5Match', '1.3.6.1.4.1.1466.109.114.1', foldSpaces],
  ['caseIgnoreIA5Match', '1.3.6.1.4.1.1466.109.114.2', foldCase],
];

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
