import { createHash } from 'node:crypto';
import type { WatchedChange } from '../../shared/api/watch.ts';
import { dnKey, isWithin, rebaseDn, sameDn } from '../../shared/ldap/dn-comparison.ts';
import { type Entry, textsOf } from '../../shared/ldap/entry.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { Notification } from '../directory/directory.ts';
import { lastingId } from '../directory/lasting-id.ts';
import { mayHaveChildren } from '../tree/branch.ts';

const CAPACITY = 10_000;

/** For each attribute that users write, a number that stands for its values. */
type Digests = Map<string, number>;

interface Known {
  dn: string;
  digests?: Digests;
}

export interface SeenChange extends Omit<WatchedChange, 'time'> {
  /** The entry may have had another name, of which the server says nothing. */
  mayHaveMoved: boolean;
}

const digestOf = (values: Uint8Array[]): number =>
  values.reduce((sum, value) => (sum + createHash('sha256').update(value).digest().readUIntBE(0, 6)) % 2 ** 48, 0);

const differing = (before: Digests, after: Digests): string[] =>
  [...new Set([...after.keys(), ...before.keys()])].filter((name) => before.get(name) !== after.get(name));

/** Servers send an entry as it is now. Its old name and what changed can only come from what was seen before. No value is kept. */
export class KnownEntries {
  private readonly schema: Schema;
  /** Notifications name an entry by its id, unless they give the old name with each rename. */
  hasIds = true;
  private readonly entries = new Map<string, Known>();

  constructor(schema: Schema) {
    this.schema = schema;
  }

  /** From a read, which may be ahead of the notifications and so never replaces what is known. */
  learn(entry: Entry): void {
    const key = this.hasIds ? lastingId(entry) : dnKey(entry.dn);
    const known = key === undefined ? undefined : this.entries.get(key);
    if (key !== undefined && !known?.digests)
      this.put(key, { dn: known?.dn ?? entry.dn, digests: this.digests(entry) });
  }

  /** Undefined for a change that does not concern the subtree. */
  explain({ kind, dn, previousDn, id, entry }: Notification, base: string): SeenChange | undefined {
    const key = id ?? dnKey(previousDn ?? dn);
    const known = this.entries.get(key);
    this.entries.delete(key);
    if (kind === 'deleted') {
      const last = known?.dn ?? dn;
      return isWithin(last, base) ? { kind, dn: last, mayHaveMoved: false } : undefined;
    }
    const from = previousDn ?? (known && known.dn !== dn && !sameDn(known.dn, dn) ? known.dn : undefined);
    const isInside = isWithin(dn, base);
    if (!isInside && kind !== 'renamed' && from === undefined) return undefined;
    if (from !== undefined && (!entry || mayHaveChildren(entry))) this.moveChildren(from, dn, base);
    const digests = entry && this.digests(entry);
    if (isInside) this.put(id ?? dnKey(dn), { dn, digests });
    return {
      kind: from === undefined ? kind : 'renamed',
      dn,
      previousDn: from,
      by: entry && textsOf(entry, 'modifiersName')[0],
      attributes: kind !== 'added' && known?.digests && digests ? differing(known.digests, digests) : undefined,
      mayHaveMoved: id !== undefined && !known && kind !== 'added',
    };
  }

  /** They move with their parent, and no server reports that. */
  private moveChildren(from: string, to: string, base: string): void {
    for (const [key, known] of [...this.entries]) {
      // Parsing ten thousand names for each rename would be slow.
      if (known.dn.length <= from.length || known.dn.at(-from.length - 1) !== ',' || !isWithin(known.dn, from))
        continue;
      const dn = rebaseDn(known.dn, from, to);
      this.entries.delete(key);
      if (isWithin(dn, base)) this.entries.set(this.hasIds ? key : dnKey(dn), { ...known, dn });
    }
  }

  private digests({ attributes }: Entry): Digests | undefined {
    // Active Directory sends only a part of a long list.
    if (attributes.some(({ description }) => /;range=/i.test(description))) return undefined;
    const written = attributes.filter(({ description }) => !this.schema.isServerKept(description));
    return written.length > 0
      ? new Map(written.map(({ description, values }) => [description, digestOf(values)]))
      : undefined;
  }

  private put(key: string, known: Known): void {
    this.entries.set(key, known);
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= CAPACITY) break;
      this.entries.delete(oldest);
    }
  }
}
