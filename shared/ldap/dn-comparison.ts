import { type Ava, formatRdn, joinRdns, type Rdn, rdnsOf } from './dn.ts';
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

export function rdnKey(rdn: Rdn, rules?: NamingRules): string {
  return rdn.avas
    .map((ava) => formatRdn([normalizeAva(ava, rules)]))
    .sort()
    .join('+');
}

/** Equal for all spellings of one DN (RFC 4517 section 4.2.15). */
export function dnKey(dn: string, rules?: NamingRules): string {
  return rdnsOf(dn)
    .map((rdn) => rdnKey(rdn, rules))
    .join(',');
}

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
