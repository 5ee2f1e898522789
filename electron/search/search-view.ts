import type { RowWindow } from '../../shared/api/call.ts';
import type { ResultOrder, ResultRow, SearchRequest, SearchStatus } from '../../shared/api/search.ts';
import type { TreeRow } from '../../shared/api/tree.ts';
import { project, sameValues } from '../../shared/changes/projection.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import type { Change } from '../../shared/ldap/change.ts';
import { firstRdn, parseDn, rdnLabel } from '../../shared/ldap/dn.ts';
import { type Entry, textsOf } from '../../shared/ldap/entry.ts';
import { entryKind } from '../../shared/ldap/entry-kind.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { naturalKey } from '../../shared/ldap/natural-order.ts';
import { serverFamily } from '../../shared/ldap/root-dse.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import { parseControls, parseSortKeys, type SortKey } from '../../shared/ldap/search-controls.ts';
import { summarizeValue } from '../../shared/ldap/value-view.ts';
import { inputError } from '../../shared/problem.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import { lacksRule } from '../../shared/schema/filter-advice.ts';
import { formatCount } from '../../shared/wording.ts';
import type { Connection } from '../connections/connection.ts';
import type { FoundEntry } from '../directory/directory.ts';
import type { View } from '../tree/view.ts';
import { type KeyOf, type ListedEntry, Listing, nameKey, RefreshableListing } from './listing.ts';
import { ResultTree } from './result-tree.ts';

const VALUES_IN_CELL = 4;
const CELL_LENGTH = 300;
/** How many entries are looked at to find the columns that `*` and `+` stand for. */
const COLUMN_SAMPLE = 200;
const SORTS_LAST = '\uffff';

/** OpenLDAP sorts only by an ordering rule, and its schema gives names none. */
function withOrderingRules({ schema, directory }: Connection, keys: SortKey[]): SortKey[] {
  if (serverFamily(directory.rootDse) !== 'openldap') return keys;
  return keys.map((key) =>
    key.rule || !lacksRule(schema, key.attribute, 'ORDERING') ? key : { ...key, rule: 'caseIgnoreOrderingMatch' },
  );
}

/** One search tab: its results as a table and as a tree. */
export class SearchView implements View {
  readonly connectionId: string;
  readonly connection: Connection;
  readonly query: SearchQuery;
  /** New each time that the search runs. */
  runId = crypto.randomUUID();
  private readonly request: SearchRequest;
  private readonly listing: RefreshableListing;
  private readonly onChange: () => void;
  private readonly collapsed = new Set<string>();
  private order: ResultOrder;
  private sought = '';
  private tree: ResultTree | undefined;

  constructor(connection: Connection, request: SearchRequest, order: ResultOrder, onChange: () => void) {
    parseDn(request.base);
    const query = {
      ...request,
      filter: parseFilter(request.filter),
      attributes: [...request.attributes, 'objectClass'],
      sort: withOrderingRules(connection, parseSortKeys(request.sort ?? '')),
      controls: parseControls(request.controls ?? ''),
    };
    this.connectionId = connection.id;
    this.connection = connection;
    this.request = request;
    this.query = query;
    this.order = order;
    this.onChange = onChange;
    this.listing = new RefreshableListing(
      () => new Listing(connection.directory, query, onChange, this.sortKey()),
      onChange,
    );
  }

  get status(): SearchStatus {
    const { shown, outcome } = this.listing;
    const matching = this.isFiltered ? shown.rows.length : undefined;
    return { count: shown.entries.length, matching, columns: this.columns(), outcome };
  }

  get isFiltered(): boolean {
    return this.sought !== '';
  }

  /** Keeps the rows that have the text in their name or in a value that the search asked for. */
  filter(text: string): void {
    this.sought = text.trim().toLowerCase();
    this.listing.sortBy(this.sortKey());
  }

  resultRows(start: number, count: number): RowWindow<ResultRow> {
    const all = this.listing.shown.rows;
    const columns = this.columns();
    const rows: ResultRow[] = [];
    for (let index = start; index < Math.min(all.length, start + count); index++) {
      const entry = (all[this.order.descending ? all.length - 1 - index : index] as ListedEntry).entry.decode();
      const { schema, staging } = this.connection;
      const staged = project(schema, entry, this.stagedChanges(entry.dn));
      const isStaged = (column: string): boolean =>
        staged !== entry && !sameValues(findValues(schema, entry, column), findValues(schema, staged, column));
      rows.push({
        dn: entry.dn,
        entryKind: entryKind(textsOf(entry, 'objectClass')),
        cells: columns.map((column) => this.cell(staged, column)),
        stagedCells: columns.flatMap((column, at) => (isStaged(column) ? at : [])),
        mark: staging.markOf(entry.dn),
      });
    }
    return { total: all.length, start, rows };
  }

  stagedChanges(dn: string): Change[] {
    return this.connection.staging.trace.stepsOf(dn).flatMap(({ change }) => (change.kind === 'add' ? [] : change));
  }

  /** For work on all results, which must not take a part for the whole. */
  allDns(): string[] {
    const { outcome } = this.listing;
    const cause = !outcome
      ? 'The search is still running.'
      : (outcome.incomplete?.message ?? (outcome.referrals.length > 0 && 'Other servers may hold more.'));
    if (cause)
      throw inputError(
        `This result is incomplete, so it cannot stand for all matching entries. ${cause}`,
        'Complete the search, or select rows.',
      );
    return this.listing.shown.rows.map(({ entry }) => entry.dn);
  }

  sort(order: ResultOrder): void {
    const isSameColumn = order.column === this.order.column && !order.asReceived === !this.order.asReceived;
    this.order = order;
    if (isSameColumn) this.onChange();
    else this.listing.sortBy(this.sortKey());
  }

  treeRows(start: number, count: number): RowWindow<TreeRow> {
    const window = this.currentTree().rows(start, count);
    return { ...window, rows: window.rows.map((row) => ({ ...row, mark: this.connection.staging.markOf(row.dn) })) };
  }

  setExpanded(dn: string, expanded: boolean): void {
    this.currentTree().setExpanded(dn, expanded);
    this.onChange();
  }

  refresh(): void {
    this.runId = crypto.randomUUID();
    this.listing.refresh();
  }

  stop(): void {
    this.listing.stop();
  }

  /** Only the server knows whether a changed entry still matches, so the search runs again. */
  follow(): void {
    this.refresh();
  }

  close(): void {
    this.listing.close();
    this.tree?.close();
  }

  private currentTree(): ResultTree {
    const { entries } = this.listing.shown;
    if (this.tree?.entries === entries) return this.tree;
    this.tree?.close();
    this.tree = new ResultTree(entries, this.request.base, this.collapsed, this.onChange);
    return this.tree;
  }

  private columns(): string[] {
    const named = this.request.attributes.filter((name) => !['*', '+', '1.1'].includes(name));
    const hasWildcard = this.request.attributes.some((name) => name === '*' || name === '+');
    const sample = hasWildcard ? this.listing.shown.entries.slice(0, COLUMN_SAMPLE) : [];
    const found = sample.flatMap((entry) => entry.decode().attributes.map(({ description }) => description));
    return [...new Map([...named, ...found].map((name) => [this.connection.schema.attributeKey(name), name])).values()];
  }

  private cell(entry: Entry, column: string): string {
    const { schema } = this.connection;
    const values = findValues(schema, entry, column);
    const shown = values.slice(0, VALUES_IN_CELL).map((value) => summarizeValue(schema, column, value));
    const more = values.length - shown.length;
    const text = shown.join('; ');
    return `${text.slice(0, CELL_LENGTH)}${text.length > CELL_LENGTH ? '…' : ''}${more > 0 ? ` and ${formatCount(more)} more` : ''}`;
  }

  private sortKey(): KeyOf {
    const { sought, order } = this;
    const { column, asReceived } = order;
    let received = 0;
    return (found) => {
      if (sought && !this.holds(found, sought)) return undefined;
      if (asReceived) return `${received++}`.padStart(10, '0');
      return column === undefined ? nameKey(found.dn) : naturalKey(this.cell(found.decode(), column)) || SORTS_LAST;
    };
  }

  private holds(found: FoundEntry, sought: string): boolean {
    const { schema } = this.connection;
    const isIn = (text: string): boolean => text.toLowerCase().includes(sought);
    const showsClasses = this.request.attributes.some((name) => name === '*' || isClassAttribute(name));
    const isShown = (description: string): boolean => showsClasses || !isClassAttribute(description);
    return (
      isIn(rdnLabel(firstRdn(found.dn))) ||
      found
        .decode()
        .attributes.some(
          ({ description, values }) =>
            isShown(description) && values.some((value) => isIn(summarizeValue(schema, description, value))),
        )
    );
  }
}
