import type { RowWindow } from '../../shared/api/call.ts';
import type { EntryRow, TreeRow } from '../../shared/api/tree.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { type Change, followRenames, renamedDn } from '../../shared/ldap/change.ts';
import { firstRdn, joinRdns, parentDn, rdnsOf } from '../../shared/ldap/dn.ts';
import { dnKey, isWithin, rdnsBelow, sameDn } from '../../shared/ldap/dn-comparison.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { type EntryKind, entryKind } from '../../shared/ldap/entry-kind.ts';
import type { Connection } from '../connections/connection.ts';
import type { ListedEntry } from '../search/listing.ts';
import { Branch, mayHaveChildren } from './branch.ts';
import type { View } from './view.ts';

const ROOT_KINDS: Record<string, EntryKind> = { dc: 'domain', c: 'domain', o: 'organization' };

/** The lazy tree of a whole directory. Only expanded entries cost anything. */
export class DirectoryTree implements View {
  readonly connectionId: string;
  private readonly connection: Connection;
  private readonly onChange: () => void;
  private readonly header: TreeRow[];
  private readonly roots: string[];
  private readonly openRoots = new Map<string, Branch>();

  constructor(connection: Connection, showsRootDse: boolean, onChange: () => void) {
    this.connectionId = connection.id;
    this.connection = connection;
    this.onChange = onChange;
    this.header = showsRootDse ? [{ kind: 'root-dse', depth: 0 }] : [];
    this.roots = [...connection.roots];
    if (this.roots[0] !== undefined) this.setExpanded(this.roots[0], true);
  }

  treeRows(start: number, count: number): RowWindow<TreeRow> {
    const rows: TreeRow[] = [];
    let position = 0;
    /** Lays out `length` rows, making only those in sight. */
    const run = (length: number, rowAt: (offset: number) => TreeRow): void => {
      const end = Math.min(length, start + count - position);
      for (let offset = Math.max(0, start - position); offset < end; offset++) rows.push(rowAt(offset));
      position += length;
    };
    const layOut = (branch: Branch, depth: number): void => {
      const { note, dn: parent } = branch;
      const parentIndex = position - 1;
      const children = branch.listing.shown.rows;
      if (note) run(1, () => ({ kind: 'note', depth, parent, problem: note, isPartial: children.length > 0 }));
      let next = 0;
      const childRow = (offset: number): TreeRow => ({
        ...this.childRow(branch, children[next + offset] as ListedEntry, depth),
        parentIndex,
      });
      for (const placed of branch.placedBranches()) {
        run(placed.index + 1 - next, childRow);
        next = placed.index + 1;
        layOut(placed.branch, depth + 1);
      }
      run(children.length - next, childRow);
    };
    run(this.header.length, (offset) => this.header[offset] as TreeRow);
    for (const dn of this.roots) {
      const branch = this.openRoots.get(dn);
      const kind = ROOT_KINDS[firstRdn(dn).avas[0]?.type.toLowerCase() ?? 'c'] ?? 'folder';
      run(1, () => ({ ...this.entryRow(dn, 0, kind, true, branch), name: dn || '(root)', isRoot: true }));
      if (branch) layOut(branch, 1);
    }
    return { total: position, start, rows };
  }

  setExpanded(dn: string, expanded: boolean): void {
    const holders = this.branches()
      .filter(({ listing }) => listing.shown.findByName(dn, (candidate) => candidate === dn) >= 0)
      .map(({ open }) => open);
    for (const open of this.roots.includes(dn) ? [this.openRoots, ...holders] : holders) {
      if (expanded) this.opened(open, dn);
      else {
        open.get(dn)?.close();
        open.delete(dn);
      }
    }
    this.onChange();
  }

  async reveal(dn: string): Promise<number> {
    // An entry outside every known root, as where the root DSE is hidden, becomes a root itself.
    if (!this.roots.some((root) => isWithin(dn, root))) this.roots.push(dn);
    const root = this.roots.filter((each) => isWithin(dn, each)).sort((a, b) => b.length - a.length)[0] as string;
    const rdns = rdnsOf(dn);
    const path: { branch: Branch; child: string }[] = [];
    let [open, parent] = [this.openRoots, root];
    this.onChange();
    for (let depth = rdnsBelow(dn, root)?.length ?? 0; depth > 0; depth--) {
      const branch = this.opened(open, parent);
      const child = await this.childNamed(branch, joinRdns(rdns.slice(depth - 1)));
      if (child === undefined) return -1;
      path.push({ branch, child });
      [open, parent] = [branch.open, child];
    }
    const rootsAbove = this.roots.slice(0, this.roots.indexOf(root));
    return path.reduce(
      (row, { branch, child }) =>
        row + 1 + branch.offsetOf(branch.listing.shown.findByName(child, (each) => each === child)),
      rootsAbove.reduce((row, each) => row + 1 + (this.openRoots.get(each)?.size ?? 0), this.header.length),
    );
  }

  refresh(dn?: string): void {
    this.adoptRoots();
    for (const branch of this.branches(dn)) branch.listing.refresh();
  }

  stop(dn?: string): void {
    for (const branch of this.branches(dn)) branch.listing.stop();
  }

  follow(changes: Change[]): void {
    for (const [index, root] of this.roots.entries()) {
      const renamed = followRenames(root, changes);
      if (renamed === root) continue;
      this.setExpanded(root, false);
      this.roots[index] = renamed;
      this.setExpanded(renamed, true);
    }
    this.adoptRoots();
    const stale = new Set<string>();
    const touched = (dn: string): void => {
      // The grandparent's listing says whether the parent has children.
      stale.add(dnKey(parentDn(dn))).add(dnKey(parentDn(parentDn(dn))));
    };
    for (const change of changes) {
      const keepsRow =
        change.kind === 'modify' && !change.modifications.some((each) => isClassAttribute(each.description));
      if (!keepsRow) touched(change.dn);
      if (change.kind === 'rename') touched(renamedDn(change));
    }
    for (const branch of this.branches()) if (stale.has(dnKey(branch.dn))) branch.listing.refresh();
  }

  close(): void {
    for (const branch of this.openRoots.values()) branch.close();
  }

  /** A file's top entries change as entries come and go. */
  private adoptRoots(): void {
    if (this.connection.directory.capabilities.managesEntries) return;
    for (const root of this.connection.roots)
      if (!this.roots.some((each) => isWithin(root, each))) this.roots.push(root);
    this.onChange();
  }

  private async childNamed({ listing }: Branch, dn: string): Promise<string | undefined> {
    const find = async (): Promise<string | undefined> => {
      await listing.settled();
      const exact = listing.shown.findByName(dn, (candidate) => candidate === dn);
      const index = exact >= 0 ? exact : listing.shown.findByName(dn, (candidate) => sameDn(candidate, dn));
      return listing.shown.rows[index]?.entry.dn;
    };
    const found = await find();
    if (found !== undefined || listing.outcome?.incomplete) return found;
    // Someone else may have added it since the branch was listed.
    listing.refresh();
    return find();
  }

  private opened(open: Map<string, Branch>, dn: string): Branch {
    const branch = open.get(dn) ?? new Branch(this.connection.directory, dn, this.onChange);
    open.set(dn, branch);
    return branch;
  }

  /** The expanded entries. */
  branches(within?: string): Branch[] {
    const all = [...this.openRoots.values()].flatMap((branch) => branch.all());
    return within === undefined ? all : all.filter(({ dn }) => isWithin(dn, within));
  }

  private childRow(parent: Branch, listed: ListedEntry, depth: number): EntryRow {
    const entry = listed.entry.decode();
    const kind = entryKind(textsOf(entry, 'objectClass'));
    const { isPlaceholder } = listed.entry;
    return {
      ...this.entryRow(
        entry.dn,
        depth,
        isPlaceholder ? 'folder' : kind,
        mayHaveChildren(entry),
        parent.open.get(entry.dn),
      ),
      isPlaceholder,
    };
  }

  private entryRow(dn: string, depth: number, kind: EntryKind, expandable: boolean, branch?: Branch): EntryRow {
    return {
      kind: 'entry',
      dn,
      name: firstRdn(dn).text,
      isRoot: false,
      depth,
      entryKind: kind,
      expanded: branch ? true : expandable ? false : undefined,
      childCount: branch?.listing.shown.entries.length,
      isLoading: branch && !branch.listing.outcome,
      mark: this.connection.staging.markOf(dn),
    };
  }
}
