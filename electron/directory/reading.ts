import type { Entry } from '../../shared/ldap/entry.ts';
import { EVERY_ENTRY } from '../../shared/ldap/filter.ts';
import { problemOfCode, ResultCode } from '../../shared/ldap/result-codes.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import { LkupError, type Problem } from '../../shared/problem.ts';
import type { Directory } from './directory.ts';

type Searchable = Pick<Directory, 'search'>;

async function readOne(directory: Searchable, dn: string, attributes: string[]): Promise<Entry | Problem> {
  let entry: Entry | undefined;
  const { incomplete } = await directory.search(
    { base: dn, scope: 'base', filter: EVERY_ENTRY, attributes, withReferrals: true },
    ([found]) => {
      entry ??= found?.decode();
    },
  );
  // Success with no entry: access rules hide it, or it is a parent that a file lacks.
  return incomplete ?? entry ?? problemOfCode(ResultCode.noSuchObject);
}

export async function readIfExists(directory: Directory, dn: string, attributes: string[]): Promise<Entry | undefined> {
  const result = await readOne(directory, dn, attributes);
  if ('dn' in result) return result;
  if (result.resultCode === ResultCode.noSuchObject) return undefined;
  throw new LkupError(result);
}

/** For work that must not take a part for the whole: throws unless the result is complete. */
export async function searchAll(directory: Directory, query: SearchQuery, signal?: AbortSignal): Promise<Entry[]> {
  const entries: Entry[] = [];
  const { incomplete } = await directory.search(
    query,
    (batch) => {
      for (const found of batch) entries.push(found.decode());
    },
    signal,
  );
  if (incomplete) throw new LkupError(incomplete);
  return entries;
}

export async function readBySearch(directory: Searchable, dn: string, attributes: string[]): Promise<Entry> {
  const result = await readOne(directory, dn, attributes);
  if ('dn' in result) return result;
  throw new LkupError(result);
}
