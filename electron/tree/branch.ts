import type { Entry } from '../../shared/ldap/entry.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { EVERY_ENTRY } from '../../shared/ldap/filter.ts';
import { isReferral } from '../../shared/ldap/links.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Directory } from '../directory/directory.ts';
import { Listing, RefreshableListing } from '../search/listing.ts';

const TREE_ATTRIBUTES = ['objectClass', 'hasSubordinates', 'numSubordinates'];

/** True unless the server says otherwise: some say nothing. */
export function mayHaveChildren(entry: Entry): boolean {
  if (isReferral(entry)) return false;
  const [has] = textsOf(entry, 'hasSubordinates');
  return has === undefined ? textsOf(entry, 'numSubordinates')[0] !== '0' : has.toUpperCase() === 'TRUE';
}

/** An expanded entry: its children, and those of them that are expanded in turn. */
export class Branch {
  readonly dn: string;
  readonly listing: RefreshableListing;
  readonly open = new Map<string, Branch>();

  constructor(directory: Directory, dn: string, onChange: () => void) {
    this.dn = dn;
    const query = {
      base: dn,
      scope: 'one',
      filter: EVERY_ENTRY,
      attributes: TREE_ATTRIBUTES,
      withPlaceholders: true,
      withReferrals: true,
    } as const;
    this.listing = new RefreshableListing(() => new Listing(directory, query, onChange), onChange);
  }

  /** Shown above the children when they are not all there are. */
  get note(): Problem | undefined {
    const { incomplete, referrals = [] } = this.listing.outcome ?? {};
    if (incomplete || referrals.length === 0) return incomplete;
    return { kind: 'server', message: `More is held by another server: ${referrals.join(', ')}` };
  }

  /** The number of rows below the entry. */
  get size(): number {
    const own = this.listing.shown.rows.length + (this.note ? 1 : 0);
    return this.placedBranches().reduce((sum, { branch }) => sum + branch.size, own);
  }

  /** The expanded children that are in the listing, in its order. */
  placedBranches(): { index: number; branch: Branch }[] {
    return [...this.open.values()]
      .map((branch) => ({ branch, index: this.listing.shown.findByName(branch.dn, (dn) => dn === branch.dn) }))
      .filter(({ index }) => index >= 0)
      .sort((a, b) => a.index - b.index);
  }

  /** The row of a child, counted from the first row below the entry. */
  offsetOf(childIndex: number): number {
    const above = this.placedBranches().filter(({ index }) => index < childIndex);
    return above.reduce((sum, { branch }) => sum + branch.size, childIndex + (this.note ? 1 : 0));
  }

  /** Itself and every expanded entry below it. */
  all(): Branch[] {
    return [this, ...[...this.open.values()].flatMap((branch) => branch.all())];
  }

  close(): void {
    for (const branch of this.all()) branch.listing.close();
  }
}
