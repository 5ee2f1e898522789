import type { RowWindow } from '../../shared/api/call.ts';
import type { EntryRow } from '../../shared/api/tree.ts';
import { firstRdn, joinRdns, type Rdn, rdnLabel, rdnsOf, textAfter } from '../../shared/ldap/dn.ts';
import { rdnsBelow } from '../../shared/ldap/dn-comparison.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { entryKind } from '../../shared/ldap/entry-kind.ts';
import { naturalKey } from '../../shared/ldap/natural-order.ts';
import type { FoundEntry } from '../directory/directory.ts';
import { SortedRows } from './sorted-rows.ts';

// A key is the path from the top, each part ended by END. All that is below a row then sorts directly after it.
const END = '\u0001';
const AFTER_END = '\u0002';
const partKey = (rdn: Rdn): string => `${naturalKey(rdnLabel(rdn))}\u0003${rdn.text.toLowerCase()}${END}`;

interface Node {
  readonly key: string;
  /** Only a placeholder keeps its name: an entry has it. */
  readonly dn?: string;
  readonly depth: number;
  entry?: FoundEntry;
}

/** Search results as a hierarchy of DNs, with placeholders for the entries between them and the base. */
export class ResultTree {
  readonly entries: readonly FoundEntry[];
  private readonly base: string;
  private readonly sorted: SortedRows<FoundEntry, Node>;
  /** The nodes that are not among the sorted rows yet, and how many rows there were when that began. */
  private unsorted = { nodes: new Map<string, Node>(), after: 0 };
  private readonly placeholders = new Map<string, Node>();
  private readonly collapsed: Set<string>;
  /** Results mostly come in rows of siblings. */
  private lastParent: { suffix: string; node: Node } | undefined;

  constructor(entries: readonly FoundEntry[], base: string, collapsed: Set<string>, onChange: () => void) {
    this.entries = entries;
    this.base = base;
    this.collapsed = collapsed;
    this.sorted = new SortedRows(entries, (entry) => this.newNodes(entry), onChange);
  }

  rows(start: number, count: number): RowWindow<EntryRow> {
    if (!this.sorted.isCaughtUp) void this.sorted.catchUp();
    const hidden = this.hiddenRanges();
    const total = hidden.reduce((sum, [from, to]) => sum - (to - from), this.sorted.rows.length);
    const rows: EntryRow[] = [];
    for (let visible = start; visible < Math.min(total, start + count); visible++) {
      const index = hidden.reduce((at, [from, to]) => (from <= at ? at + to - from : at), visible);
      const { key, depth } = this.sorted.rows[index] as Node;
      const parent = this.sorted.lowerBound(key.slice(0, key.lastIndexOf(END, key.length - 2) + 1));
      const parentIndex = hidden.reduce((at, [from, to]) => (to <= parent ? at - (to - from) : at), parent);
      rows.push({ ...this.rowAt(index), parentIndex: depth > 0 ? parentIndex : undefined });
    }
    return { total, start, rows };
  }

  setExpanded(dn: string, expanded: boolean): void {
    const key = this.pathTo(dn).at(-1)?.key ?? '';
    if (expanded) this.collapsed.delete(key);
    else this.collapsed.add(key);
  }

  close(): void {
    this.sorted.cancel();
  }

  private hiddenRanges(): [number, number][] {
    const ranges: [number, number][] = [];
    for (const key of [...this.collapsed].sort()) {
      const range: [number, number] = [
        this.sorted.lowerBound(key + END),
        this.sorted.lowerBound(key.slice(0, -1) + AFTER_END),
      ];
      if (range[0] >= (ranges.at(-1)?.[1] ?? 0)) ranges.push(range);
    }
    return ranges;
  }

  private rowAt(index: number): EntryRow {
    const { key, depth, entry, dn = entry?.dn ?? '' } = this.sorted.rows[index] as Node;
    const hasChildren = (this.sorted.rows[index + 1]?.depth ?? 0) > depth;
    return {
      kind: 'entry',
      dn,
      name: depth === 0 ? dn : firstRdn(dn).text,
      isRoot: depth === 0,
      depth,
      entryKind: entry ? entryKind(textsOf(entry.decode(), 'objectClass')) : 'folder',
      expanded: hasChildren ? !this.collapsed.has(key) : undefined,
      isPlaceholder: !entry,
    };
  }

  private pathTo(dn: string): Node[] {
    const rdns = rdnsOf(dn);
    // An alias can lead outside the base.
    const top = Math.min(rdnsBelow(dn, this.base)?.length ?? rdns.length, rdns.length - 1);
    let key = rdns
      .slice(top + 1)
      .map(partKey)
      .join('')
      .replaceAll(END, '\u0003');
    const path: Node[] = [];
    for (let level = top; level >= 0; level--) {
      key += partKey(rdns[level] as Rdn);
      path.push({ key, dn: level === 0 ? dn : joinRdns(rdns.slice(level)), depth: top - level });
    }
    return path;
  }

  private newNodes(entry: FoundEntry): Node[] {
    const { length } = this.sorted.rows;
    if (this.unsorted.after !== length) this.unsorted = { nodes: new Map(), after: length };
    const { dn } = entry;
    const rdn = firstRdn(dn);
    const suffix = textAfter(dn, rdn);
    const created: Node[] = [];
    let own: Node;
    if (this.lastParent?.suffix === suffix) {
      const { key, depth } = this.lastParent.node;
      own = { key: key + partKey(rdn), depth: depth + 1, entry };
    } else {
      const path = this.pathTo(dn);
      const { key, depth } = path.pop() ?? { key: END, depth: 0 };
      const node = path.at(-1);
      own = { key, depth, entry };
      this.lastParent = suffix && node ? { suffix, node } : undefined;
      created.push(...path.filter((each) => !this.has(each.key)));
    }
    for (const node of created) this.placeholders.set(node.key, node);
    const placeholder = this.placeholders.get(own.key);
    if (placeholder && !placeholder.entry) placeholder.entry = entry;
    else created.push(own);
    for (const node of created) this.unsorted.nodes.set(node.key, node);
    return created;
  }

  // A map of all nodes would stop the process for a while each time it grew.
  private has(key: string): boolean {
    return this.unsorted.nodes.has(key) || this.sorted.rows[this.sorted.lowerBound(key)]?.key === key;
  }
}
