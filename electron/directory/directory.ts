import type { Change } from '../../shared/ldap/change.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import type { SearchOutcome, SearchQuery } from '../../shared/ldap/search.ts';

/** A search result that is decoded only when something reads it. */
export interface FoundEntry {
  readonly dn: string;
  decode(): Entry;
}

/** Returning a promise holds back the next batch until it settles. */
export type EntrySink = (entries: FoundEntry[]) => void | Promise<void>;

export interface Directory {
  /** As read on opening. Has no attributes where the server hides it. */
  readonly rootDse: Entry;
  /** A failure or a stop is not thrown: it is the outcome's `incomplete`, after the entries that did arrive. */
  search(query: SearchQuery, sink: EntrySink, signal?: AbortSignal): Promise<SearchOutcome>;
  read(dn: string, attributes: string[]): Promise<Entry>;
  apply(change: Change): Promise<void>;
  close(): void;
}
