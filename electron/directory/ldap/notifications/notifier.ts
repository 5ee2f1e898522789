import type { Mechanism } from '../../../../shared/api/watch.ts';
import type { SearchQuery } from '../../../../shared/ldap/search.ts';
import type { Directory, WatchRequest } from '../../directory.ts';
import type { Subscriber } from '../connection.ts';

/** One way to ask a server for its changes: the search to send, and how to read what comes back. */
export interface Subscription extends Subscriber {
  mechanism: Mechanism;
  query: Pick<SearchQuery, 'base' | 'attributes' | 'controls'>;
  /** Where the server says when it has begun to report. */
  begun?: Promise<void>;
}

export type Notifier = (request: WatchRequest, directory: Directory) => Subscription | Promise<Subscription>;
