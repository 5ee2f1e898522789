import { splitNames } from '../../shared/ldap/attribute-description.ts';
import { type Filter, formatFilter } from '../../shared/ldap/filter.ts';
import { classifyInput, quickFilter } from '../../shared/ldap/search-input.ts';
import { inputError } from '../../shared/problem.ts';
import { lacksRule } from '../../shared/schema/filter-advice.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { findConnection } from '../connections/connection-store.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { goToDn } from '../tree/tree-store.ts';
import { followUrl } from './open-url.tsx';
import { baseOf, openSearch, type SearchForm, useSearchForm } from './search-store.ts';

function limitOf(text: string, name: string): number {
  if (!/^\d{0,9}$/.test(text.trim()))
    throw inputError(`The ${name} must be a whole number.`, 'Correct it in the search options.');
  return Number(text);
}

export function requireBase(connectionId: string): string {
  const base = baseOf(connectionId);
  if (base === undefined) throw inputError('There is no base to search from.', 'Type one under "Choose a base".');
  return base;
}

export function quickAttribute(connectionId: string, form: SearchForm): string {
  const offered = findConnection(connectionId)?.profile.searchAttributes ?? [];
  return offered.find((name) => name === form.attribute) ?? offered[0] ?? 'cn';
}

/** What plain text in the search box stands for. */
export function plainTextFilter(connectionId: string, schema: Schema, form: SearchForm): Filter {
  const attribute = quickAttribute(connectionId, form);
  // A number, for one, cannot be matched in part: "contains" would find nothing, and the server would not say why.
  return quickFilter(attribute, lacksRule(schema, attribute, 'SUBSTR') ? 'equals' : form.condition, form.text.trim());
}

export async function submitSearch(connectionId: string): Promise<void> {
  const form = useSearchForm.getState();
  const { text, scope, aliases, sort, controls } = form;
  const kind = classifyInput(text);
  if (kind === 'url') return followUrl(connectionId, text);
  if (kind === 'dn') return goToDn(connectionId, text);
  const base = requireBase(connectionId);
  const schema = await loadSchemaOrEmpty(connectionId);
  return openSearch(connectionId, {
    base,
    scope,
    aliases,
    sort,
    controls,
    filter: kind === 'filter' ? text : formatFilter(plainTextFilter(connectionId, schema, form)),
    attributes: splitNames(form.attributes),
    sizeLimit: limitOf(form.sizeLimit, 'size limit'),
    timeLimit: limitOf(form.timeLimit, 'time limit'),
  });
}
