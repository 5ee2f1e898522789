import type { Entry } from '../ldap/entry.ts';
import { type Filter, grouped, not } from '../ldap/filter.ts';
import type { ServerFamily } from '../ldap/root-dse.ts';
import type { Scope } from '../ldap/search.ts';
import type { Schema } from '../schema/schema.ts';

/** The server or file for which a ready search is made. */
export interface SearchTarget {
  family: ServerFamily;
  isFile: boolean;
  schema: Schema;
  /** The naming context, in which policies and accounts are looked for. */
  root: string;
  /** At most `limit` entries. `isAll` is false if there are more, or if the server withheld the answer. */
  find(filter: Filter, limit: number, base?: string, scope?: Scope): Promise<{ entries: Entry[]; isAll: boolean }>;
}

export interface Plan {
  filter: Filter;
  /** Why the result may hold more than its name says. */
  caveat?: string;
  /** Where the name would not stay true of the filter. */
  title?: string;
}

export interface ReadySearch {
  name: string;
  note: string;
  columns: string[];
  /** Its filter names values of other entries, so that any write may make it wrong. */
  restsOnEntries?: boolean;
  /** Made anew for each run, since it rests on the time and on what the directory holds. */
  plan(now: Date): Plan | Promise<Plan>;
}

/** A filter on an unknown attribute matches nothing, and neither does its negation. */
export const knownOf = ({ schema }: SearchTarget, ...attributes: string[]): string[] =>
  attributes.filter((name) => schema.attributeType(name));

export const noneOf = (filters: Filter[]): Filter[] => (filters.length > 0 ? [not(grouped('or', filters))] : []);
