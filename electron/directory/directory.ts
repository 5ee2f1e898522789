import type { ChangeKind, Mechanism } from '../../shared/api/watch.ts';
import type { Change } from '../../shared/ldap/change.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import type { Filter } from '../../shared/ldap/filter.ts';
import type { SearchOutcome, SearchQuery } from '../../shared/ldap/search.ts';
import type { Problem } from '../../shared/problem.ts';

/** Keeps a distant server busy, and stays below the 100 requests that OpenLDAP lets an anonymous client queue. */
export const MAX_IN_FLIGHT = 80;

/** A search result that is decoded only when something reads it. */
export interface FoundEntry {
  readonly dn: string;
  readonly isPlaceholder?: boolean;
  /** Entries with the same one have the same attributes, byte for byte. */
  readonly fingerprint?: string;
  decode(): Entry;
  /** For one that will be held for long: lets go of the larger buffer in which it came. */
  compact?(): void;
}

/** Returning a promise holds back the next batch until it settles. */
export type EntrySink = (entries: FoundEntry[]) => void | Promise<void>;

export interface Write {
  change: Change;
  /** The write happens only if the entry matches. Needs the `assertion` capability. */
  assertion?: Filter;
  /** Its order does not matter among the writes since the last one without this mark. */
  isIndependent?: boolean;
}

export interface Capabilities {
  assertion: boolean;
  /** `rfc5805` ones are a server's, with its limits and faults. */
  transactions: 'none' | 'rfc5805' | 'any';
  /** It keeps timestamps and ids, demands parents, and may update references. A file does none of that. */
  managesEntries: boolean;
}

export type TransactionResult =
  | { kind: 'committed' }
  /** Nothing was written. `index` names the write at fault, if one is. */
  | { kind: 'failed'; problem: Problem; index?: number }
  /** Nothing was written: the server takes no transaction for these entries. */
  | { kind: 'unsupported' }
  /** The link broke after the commit was sent. Either all was written or nothing. */
  | { kind: 'unknown'; problem: Problem };

export interface TransactionOptions {
  /** Awaited before the commit is sent. */
  beforeCommit(): Promise<void>;
  /** Nothing is written unless the directory's revision is still this one. */
  revision?: number;
  onSent?(count: number): void;
  signal?: AbortSignal;
}

/** What a server says of one change. */
export interface Notification {
  kind: ChangeKind;
  /** It lies outside the watched subtree if the entry has left that, or if the server reports on more. */
  dn: string;
  previousDn?: string;
  /** Given where a rename looks like any other change. The entry keeps it under every name. */
  id?: string;
  /** As it is now, where the server sent that. */
  entry?: Entry;
}

export interface WatchRequest {
  base: string;
  /** The naming context that holds `base`. */
  context: string;
  attributes: string[];
  /** Called once, when the server has taken the request. A link may die long before that is noticed, hence `lastHeard`. */
  started(mechanism: Mechanism, lastHeard: () => number): void;
  notified(notification: Notification): void;
  signal: AbortSignal;
}

export interface Directory {
  readonly capabilities: Capabilities;
  /** Counts the changes made from outside, where the directory can tell. */
  readonly revision?: number;
  /** As read on opening. Has no attributes where the server hides it. */
  readonly rootDse: Entry;
  /** A failure or a stop is not thrown: it is the outcome's `incomplete`, after the entries that did arrive. */
  search(query: SearchQuery, sink: EntrySink, signal?: AbortSignal): Promise<SearchOutcome>;
  read(dn: string, attributes: string[]): Promise<Entry>;
  /** Whether the entry has the value, by the attribute's equality rule (RFC 4511 section 4.10). */
  compare(dn: string, description: string, value: Uint8Array): Promise<boolean>;
  /** Binds as the entry on a connection of its own. Throws the refusal; gives the password policy's warnings. */
  checkPassword(dn: string, password: string): Promise<string[]>;
  apply(change: Change, assertion?: Filter): Promise<void>;
  transact(writes: Write[], options: TransactionOptions): Promise<TransactionResult>;
  /** Has the server try the change without keeping it. Throws what it would refuse with; false if it cannot try. */
  rehearse(change: Change): Promise<boolean>;
  /** Reports the changes in a subtree until the signal, a refusal or a lost link ends it, and throws that cause. */
  watch?(request: WatchRequest): Promise<never>;
  close(): void;
}
