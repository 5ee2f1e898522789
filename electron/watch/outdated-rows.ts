import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { parentDn } from '../../shared/ldap/dn.ts';
import { dnKey, isWithin, sameDn } from '../../shared/ldap/dn-comparison.ts';
import type { SearchOutcome } from '../../shared/ldap/search.ts';
import type { RefreshableListing } from '../search/listing.ts';
import { SearchView } from '../search/search-view.ts';
import { DirectoryTree } from '../tree/directory-tree.ts';
import type { View } from '../tree/view.ts';
import type { SeenChange } from './known-entries.ts';

/** The rows of one search: a search tab's, or those below an expanded entry. */
export type Rows = SearchView | RefreshableListing;

/** `anything`: after a gap. */
export type News = SeenChange | 'anything';

export function rowsOf(view: View): Rows[] {
  if (view instanceof DirectoryTree) return view.branches().map(({ listing }) => listing);
  return view instanceof SearchView ? [view] : [];
}

export const stateOf = (rows: Rows): { count: number; outcome?: SearchOutcome } =>
  rows instanceof SearchView ? rows.status : { count: rows.shown.entries.length, outcome: rows.outcome };

const overlaps = (a: string, b: string): boolean => isWithin(a, b) || isWithin(b, a);

function outdatedBranches(tree: DirectoryTree, base: string, news: News[]): Rows[] {
  const branches = tree.branches();
  const byName = new Map(branches.map((branch) => [dnKey(branch.dn), branch]));
  const isListed = (dn: string): boolean =>
    (byName.get(dnKey(parentDn(dn)))?.listing.shown.findByName(dn, (each) => sameDn(each, dn)) ?? -1) >= 0;
  const parents = new Set<string>();
  let isAnywhere = false;
  for (const change of news) {
    // An entry that came from nobody knows where may still have a row in any branch.
    isAnywhere ||= change === 'anything' || (change.mayHaveMoved && !isListed(change.dn));
    if (change === 'anything') continue;
    if (change.kind === 'changed' && !change.attributes?.some(isClassAttribute)) continue;
    for (const dn of [change.dn, change.previousDn ?? change.dn]) parents.add(parentDn(dn));
  }
  // The grandparent's listing says whether the parent has children.
  const keys = new Set([...parents].flatMap((dn) => [dnKey(dn), dnKey(parentDn(dn))]));
  return branches
    .filter(({ dn }) => keys.has(dnKey(dn)) || (isAnywhere && isWithin(dn, base)))
    .map(({ listing }) => listing);
}

/** The view's rows that news from a watch on `base` may have made untrue. */
export function outdatedRows(view: View, base: string, news: News[]): Rows[] {
  if (view instanceof DirectoryTree) return outdatedBranches(view, base, news);
  if (!(view instanceof SearchView)) return [];
  const searched = view.query.base;
  const concerns = (change: News): boolean =>
    change === 'anything' || change.mayHaveMoved
      ? overlaps(searched, base) || (change !== 'anything' && isWithin(change.dn, searched))
      : [change.dn, change.previousDn ?? change.dn].some((dn) => overlaps(dn, searched));
  return news.some(concerns) ? [view] : [];
}
