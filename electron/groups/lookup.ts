import { projectTarget } from '../../shared/changes/edit-staging.ts';
import type { TracedEntry } from '../../shared/changes/name-trace.ts';
import { GROUP_KINDS, type MemberAttribute } from '../../shared/groups/group-kinds.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { isWithin } from '../../shared/ldap/dn-comparison.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { equals, type Filter, present } from '../../shared/ldap/filter.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { namingContexts, serverFamily } from '../../shared/ldap/root-dse.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import { LkupError, type Problem } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import type { Directory } from '../directory/directory.ts';
import type { Work } from '../pipeline/work.ts';

/** Values in one filter. */
const BATCH_SIZE = 100;
const INVALID_DN_SYNTAX = 34;
/** How a server says that it holds no entry of that name. */
const NOT_HERE: number[] = [ResultCode.noSuchObject, INVALID_DN_SYNTAX, ResultCode.referral];

export const anyOf = (filters: Filter[]): Filter => ({ kind: 'or', filters });

export const groupFilter = (attribute?: MemberAttribute): Filter =>
  anyOf(
    GROUP_KINDS.filter((kind) => kind.attribute === (attribute ?? kind.attribute)).map(({ className }) =>
      equals('objectClass', className),
    ),
  );

/** Equality misses a DN that a `#'0101'B` follows. This finds those too, and may find more. */
export function uniqueMemberFilter({ capabilities, rootDse }: Directory, dn: string): Filter {
  const attribute = 'uniqueMember';
  if (!capabilities.managesEntries) return present(attribute);
  return anyOf([
    equals(attribute, dn),
    serverFamily(rootDse) === 'openldap'
      ? { kind: 'compare', attribute, comparison: '~=', value: toBytes(dn) }
      : { kind: 'substrings', attribute, initial: toBytes(`${dn}#`), any: [] },
  ]);
}

/** An entry with the attributes that were asked for, as the staged changes leave it. */
export interface StagedEntry {
  traced: TracedEntry;
  /** The name by which the window opens it. */
  dn: string;
  staged: Entry;
}

export const openingDn = (traced: TracedEntry): string => (traced.isNew ? traced.dn : (traced.origin ?? traced.dn));

export function stagedEntry({ schema }: Connection, traced: TracedEntry, onServer?: Entry): StagedEntry {
  const isMoved = traced.path.some(({ steps }) => steps.some(({ change }) => change.kind === 'rename'));
  const dn = onServer?.dn ?? openingDn(traced);
  return { traced, dn, staged: { ...projectTarget({ schema, traced, onServer }), dn: isMoved ? traced.dn : dn } };
}

/** Searches in the naming context of one entry, and remembers whether any of them was cut short. */
export class Lookup {
  readonly connection: Connection;
  readonly work: Work;
  incomplete: Problem | undefined;
  private readonly base: string;

  constructor(connection: Connection, work: Work, near: string) {
    const { directory, profile } = connection;
    const contexts = namingContexts(directory.rootDse).filter((context) => isWithin(near, context));
    this.connection = connection;
    this.work = work;
    this.base = directory.capabilities.managesEntries ? (contexts[0] ?? profile.base) : '';
  }

  /** Whether further searches are of no use. A server's limit ends only the search that met it. */
  get hasEnded(): boolean {
    return !!this.incomplete && this.incomplete.kind !== 'server';
  }

  async find(filter: Filter, attributes: string[], more?: Partial<SearchQuery>, activity?: string): Promise<Entry[]> {
    const entries: Entry[] = [];
    if (this.hasEnded) return entries;
    const { incomplete } = await this.connection.directory.search(
      { base: this.base, scope: 'sub', filter, attributes, ...more },
      (batch) => {
        for (const found of batch) entries.push(found.decode());
        if (activity) this.work.report(activity, entries.length);
      },
      this.work.signal,
    );
    const isNoSuchBase = more?.base !== undefined && NOT_HERE.includes(incomplete?.resultCode ?? 0);
    if (incomplete && !isNoSuchBase && !this.hasEnded) this.incomplete = incomplete;
    return entries;
  }

  /** What matches any of the filters, with one search for each hundred of them. */
  async findAny(
    activity: string,
    filters: Filter[],
    attributes: string[],
    more?: Partial<SearchQuery>,
  ): Promise<Entry[]> {
    const entries = new Map<string, Entry>();
    for (let start = 0; start < filters.length; start += BATCH_SIZE) {
      this.work.report(activity, start, filters.length);
      const found = await this.find(anyOf(filters.slice(start, start + BATCH_SIZE)), attributes, more);
      for (const entry of found) entries.set(entry.dn, entry);
    }
    return [...entries.values()];
  }

  /** Leaves out those that are staged for deletion. */
  asStaged(found: Entry[]): StagedEntry[] {
    const { trace } = this.connection.staging;
    return found
      .map((entry) => stagedEntry(this.connection, trace.fromServer(entry.dn), entry))
      .filter(({ traced }) => !traced.isDeleted);
  }

  /** The entries that are staged, and not on the server yet. */
  get newEntries(): StagedEntry[] {
    return this.connection.staging.trace.steps
      .filter(({ step, entry }) => step.change.kind === 'add' && !entry.isDeleted)
      .map(({ entry }) => stagedEntry(this.connection, entry));
  }

  /** For work that must not take a part for the whole. */
  checkComplete(lead: string): void {
    if (this.incomplete) throw new LkupError({ ...this.incomplete, message: `${lead} ${this.incomplete.message}` });
  }
}
