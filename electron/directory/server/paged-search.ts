import type { RequestControl } from '../../../shared/ldap/change.ts';
import { ResultCode } from '../../../shared/ldap/result-codes.ts';
import type { FoundEntry } from '../directory.ts';
import { BerError } from '../ldap/ber.ts';
import type { SearchListener } from '../ldap/connection.ts';
import { connectionError } from '../ldap/connection-problems.ts';
import { pagedResults, pagingCookie } from '../ldap/controls.ts';
import type { Response } from '../ldap/responses.ts';

/** OpenLDAP refuses a page size above its own limit, or paging altogether, instead of lowering it. */
const PAGE_SIZES = [1000, 100, 10];
/** An empty page with a cookie is legal, but this many in a row is a server going round in circles. */
const MAX_EMPTY_PAGES = 1000;

/** Tells a search that goes round in circles by its pages. The cookie says nothing: Samba's is always the same. */
class PageWatch {
  received = 0;
  private readonly seen = new Set<string>();
  private emptyPages = 0;
  private page: { first?: FoundEntry; last?: FoundEntry; size: number } = { size: 0 };

  add(entries: FoundEntry[]): void {
    this.received += entries.length;
    const { first = entries[0], last, size } = this.page;
    this.page = { first, last: entries.at(-1) ?? last, size: size + entries.length };
  }

  /** For a page after which the server promises more. */
  turn(): void {
    const { first, last, size } = this.page;
    this.page = { size: 0 };
    this.emptyPages = size === 0 ? this.emptyPages + 1 : 0;
    if (this.emptyPages >= MAX_EMPTY_PAGES) throw endless('empty pages');
    if (size === 0) return;
    const key = JSON.stringify([first?.dn, last?.dn, size]);
    if (this.seen.has(key)) throw endless('the same entries again');
    this.seen.add(key);
  }
}

const endless = (what: string): Error =>
  connectionError(`The server keeps sending ${what} and never ends the search.`, 'Narrow the search.');

function cookieOf({ controls }: Response): Buffer {
  try {
    return pagingCookie(controls);
  } catch (error) {
    if (!(error instanceof BerError)) throw error;
    throw connectionError(`The server sent a malformed paging control: ${error.message}.`, 'Narrow the search.');
  }
}

/** Resolves with the last page's result. Only an empty cookie ends the search, never an empty page (RFC 2696). */
export async function pagedSearch(
  send: (controls: RequestControl[], listener: SearchListener) => Promise<Response>,
  controls: RequestControl[],
  listener: SearchListener,
): Promise<Response> {
  const watch = new PageWatch();
  const counting: SearchListener = {
    ...listener,
    sink: (entries) => {
      watch.add(entries);
      return listener.sink(entries);
    },
  };
  for (const size of PAGE_SIZES) {
    let cookie: Buffer = Buffer.alloc(0);
    for (;;) {
      const response = await send([...controls, pagedResults(size, cookie)], counting);
      if (response.code === ResultCode.adminLimitExceeded && watch.received === 0) break;
      cookie = cookieOf(response);
      if (response.code !== ResultCode.success || cookie.length === 0) return response;
      watch.turn();
    }
  }
  return send(controls, listener);
}
