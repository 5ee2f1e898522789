import { firstRdn, joinRdns, type Rdn, rdnsOf, textAfter } from '../../../shared/ldap/dn.ts';
import { type NamingRules, rdnKey } from '../../../shared/ldap/dn-comparison.ts';

/** Where an entry stands in its LDIF file. */
export interface SourceText {
  /** The comments and empty lines above it. */
  before: string;
  record: string;
  /** The entry has changed or gone, and only the record's comments still count. */
  isStale?: boolean;
  isChangeRecord: boolean;
}

export interface TreeNode {
  dn: string;
  /** Its attributes. Absent for a placeholder: a parent that the file does not hold. */
  packed?: string;
  parent?: TreeNode;
  children?: Map<string, TreeNode>;
  source?: SourceText;
}

/** A file's entries by name. */
export class EntryTree {
  readonly root: TreeNode = { dn: '' };
  /** The entries in the order in which they are written. A deleted one stays, without attributes, for its comments. */
  readonly order = new Set<TreeNode>();
  private readonly rules: NamingRules;
  /** Entries mostly come in rows of siblings. */
  private lastParent: { suffix: string; node: TreeNode } | undefined;

  constructor(rules: NamingRules) {
    this.rules = rules;
  }

  /** The node with this name, or else the nearest one above it. */
  nearest(dn: string): { node: TreeNode; isExact: boolean } {
    let node = this.root;
    for (const rdn of rdnsOf(dn).reverse()) {
      const child = node.children?.get(rdnKey(rdn, this.rules));
      if (!child) return { node, isExact: false };
      node = child;
    }
    return { node, isExact: true };
  }

  /** Makes placeholders where there is nothing yet. */
  reach(dn: string): TreeNode {
    const first = firstRdn(dn);
    const suffix = textAfter(dn, first);
    if (suffix && this.lastParent?.suffix === suffix) return this.childOf(this.lastParent.node, first, dn);
    const rdns = rdnsOf(dn);
    const node = rdns.reduceRight(
      (parent, rdn, index) => this.childOf(parent, rdn, index === 0 ? dn : joinRdns(rdns.slice(index))),
      this.root,
    );
    this.lastParent = node.parent && rdns.length > 1 ? { suffix, node: node.parent } : undefined;
    return node;
  }

  put(dn: string, packed: string, source?: SourceText): TreeNode {
    const node = this.reach(dn);
    node.dn = dn;
    node.packed = packed;
    node.source = source;
    this.order.add(node);
    return node;
  }

  /** Takes out a node with all below it, and the placeholders that only it needed. */
  detach(node: TreeNode): void {
    this.lastParent = undefined;
    for (let gone = node; gone.parent; gone = gone.parent) {
      const [rdn] = rdnsOf(gone.dn, 1);
      if (rdn) gone.parent.children?.delete(rdnKey(rdn, this.rules));
      if (gone.parent.packed !== undefined || gone.parent.children?.size) break;
    }
  }

  /** Each is an entry with no parent in the file, or the placeholder at which several such meet. */
  namingContexts(): string[] {
    const topOf = (node: TreeNode): TreeNode =>
      node.packed === undefined && node.children?.size === 1 ? topOf([...node.children.values()][0] as TreeNode) : node;
    return [...(this.root.children?.values() ?? [])].map((node) => topOf(node).dn);
  }

  private childOf(parent: TreeNode, rdn: Rdn, dn: string): TreeNode {
    const key = rdnKey(rdn, this.rules);
    parent.children ??= new Map();
    const child = parent.children.get(key) ?? { dn, parent, packed: undefined, source: undefined };
    parent.children.set(key, child);
    return child;
  }
}

/** Parents first. */
export function* subtree(top: TreeNode): Generator<TreeNode> {
  const stack = [[top].values() as Iterator<TreeNode>];
  for (let level = stack.at(-1); level; level = stack.at(-1)) {
    const { done, value } = level.next();
    if (done) stack.pop();
    else {
      yield value;
      if (value.children) stack.push(value.children.values());
    }
  }
}
