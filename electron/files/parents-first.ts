import { crc32 } from 'node:zlib';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { rdnsOf } from '../../shared/ldap/dn.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import type { Directory, FoundEntry } from '../directory/directory.ts';

/** Beyond this many, waiting entries are passed on as they are, so that memory stays bounded. */
const MAX_WAITING = 100_000;
const TABLE_BITS = 2 ** 27;

/** A Bloom filter: its size is fixed, and its rare false "yes" only leaves an entry where the server put it. */
class SeenNames {
  private readonly bits = new Uint8Array(TABLE_BITS / 8);

  add(name: string): void {
    for (const bit of this.bitsOf(name)) this.bits[bit >> 3] = (this.bits[bit >> 3] ?? 0) | (1 << (bit & 7));
  }

  has(name: string): boolean {
    return this.bitsOf(name).every((bit) => (this.bits[bit >> 3] ?? 0) & (1 << (bit & 7)));
  }

  private bitsOf(name: string): number[] {
    const hash = crc32(name);
    return [hash % TABLE_BITS, Math.imul(hash, 0x9e3779b1) >>> 5];
  }
}

/** A server spells a parent's name in its child's DN as it spells the parent. */
const parentOf = (dn: string): string => dn.replace(/^(?:[^,\\]|\\.)*,? */, '');

const isWholeSubtree = ({ scope, filter, base }: SearchQuery): boolean =>
  scope === 'sub' && base !== '' && filter.kind === 'present' && isClassAttribute(filter.attribute);

/**
 * A search whose whole subtrees come parents first, as ldapadd needs them.
 * OpenLDAP pages in the order of creation, in which a moved entry can precede its parent.
 */
export async function searchParentsFirst(
  directory: Directory,
  ...[query, sink, signal]: Parameters<Directory['search']>
): ReturnType<Directory['search']> {
  if (!directory.capabilities.managesEntries || !isWholeSubtree(query)) return directory.search(query, sink, signal);
  const seen = new SeenNames();
  const waiting = new Map<string, FoundEntry[]>();
  let waitingCount = 0;
  let lastParent: string | undefined;

  const release = (ready: FoundEntry[], from: number): void => {
    for (let index = from; index < ready.length; index++) {
      const name = (ready[index] as FoundEntry).dn.toLowerCase();
      seen.add(name);
      const children = waiting.get(name) ?? [];
      waiting.delete(name);
      waitingCount -= children.length;
      for (const child of children) ready.push(child);
    }
  };
  const releaseAll = (ready: FoundEntry[]): FoundEntry[] => {
    for (const parent of [...waiting.keys()].sort((a, b) => a.length - b.length)) {
      const from = ready.length;
      for (const child of waiting.get(parent) ?? []) ready.push(child);
      waiting.delete(parent);
      seen.add(parent);
      release(ready, from);
    }
    waitingCount = 0;
    return ready;
  };
  const depth = rdnsOf(query.base).length;
  const outcome = await directory.search(
    query,
    (batch) => {
      const ready: FoundEntry[] = [];
      for (const found of batch) {
        const parent = parentOf(found.dn).toLowerCase();
        if (parent === lastParent || seen.has(parent) || rdnsOf(found.dn).length <= depth) {
          lastParent = parent;
          release(ready, ready.push(found) - 1);
        } else {
          if (!waiting.get(parent)?.push(found)) waiting.set(parent, [found]);
          waitingCount++;
        }
      }
      return sink(waitingCount > MAX_WAITING ? releaseAll(ready) : ready);
    },
    signal,
  );
  if (waitingCount > 0) await sink(releaseAll([]));
  return outcome;
}
