import { type Ava, firstRdn, formatRdn, joinRdns, type Rdn, rdnsOf, textAfter } from './dn.ts';
import { foldCase, foldSpaces } from './string-preparation.ts';

/** What a schema knows about naming attributes. Without one, values are compared without regard to case. */
export interface NamingRules {
  attributeKey(description: string): string;
  isCaseExact(description: string): boolean;
}

function normalizeAva(ava: Ava, rules?: NamingRules): Ava {
  const type = rules?.attributeKey(ava.type) ?? ava.type.toLowerCase();
  return { type, value: rules?.isCaseExact(ava.type) ? foldSpaces(ava.value) : foldCase(ava.value), bytes: ava.bytes };
}

/** A value that needs neither preparing nor escaping. */
const SIMPLE_VALUE = /^[\w.@-]+$/;

export function rdnKey(rdn: Rdn, rules?: NamingRules): string {
  const only = rdn.avas.length === 1 ? rdn.avas[0] : undefined;
  if (only && SIMPLE_VALUE.test(only.value)) {
    const { type, value } = only;
    return `${rules?.attributeKey(type) ?? type.toLowerCase()}=${rules?.isCaseExact(type) ? value : value.toLowerCase()}`;
  }
  return rdn.avas
    .map((ava) => formatRdn([normalizeAva(ava, rules)]))
    .sort()
    .join('+');
}

/** Names mostly come in rows of siblings, whose parent is then parsed once. */
let lastParent: { suffix: string; rules?: NamingRules; keys: string[] } | undefined;

/** The keys of a DN and of each of its ancestors, its own first. */
export function pathKeys(dn: string, rules?: NamingRules): string[] {
  const first = firstRdn(dn);
  const suffix = textAfter(dn, first);
  if (suffix && lastParent?.suffix === suffix && lastParent.rules === rules)
    return [`${rdnKey(first, rules)},${lastParent.keys[0]}`, ...lastParent.keys];
  const path = rdnsOf(dn).map((rdn) => rdnKey(rdn, rules));
  // Each key shares its parent's text. Copies would take memory by the square of the depth.
  for (let index = path.length - 2; index >= 0; index--) path[index] += `,${path[index + 1]}`;
  if (suffix && path.length > 1) lastParent = { suffix, rules, keys: path.slice(1) };
  return path;
}

/** Equal for all spellings of one DN (RFC 4517 section 4.2.15). */
export const dnKey = (dn: string, rules?: NamingRules): string => pathKeys(dn, rules)[0] ?? '';

export function sameDn(a: string, b: string, rules?: NamingRules): boolean {
  return a === b || dnKey(a, rules) === dnKey(b, rules);
}

/** The RDNs that lead from `base` down to `dn`, most specific first; undefined if `dn` is outside `base`. */
export function rdnsBelow(dn: string, base: string, rules?: NamingRules): Rdn[] | undefined {
  const rdns = rdnsOf(dn);
  const depth = rdns.length - rdnsOf(base).length;
  return depth >= 0 && sameDn(joinRdns(rdns.slice(depth)), base, rules) ? rdns.slice(0, depth) : undefined;
}

export const isWithin = (dn: string, base: string, rules?: NamingRules): boolean =>
  rdnsBelow(dn, base, rules) !== undefined;

/** The name that `dn` has once the entry `from` is called `to`. */
export function rebaseDn(dn: string, from: string, to: string, rules?: NamingRules): string {
  const below = rdnsBelow(dn, from, rules);
  return below ? joinRdns([...below, ...rdnsOf(to)]) : dn;
}
