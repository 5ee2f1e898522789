import './search.css';
import { Search } from 'lucide-react';
import { type FormEvent, type ReactElement, useEffect } from 'react';
import { splitNames } from '../../shared/ldap/attribute-description.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { CONDITIONS, classifyInput, quickFilter } from '../../shared/ldap/search-input.ts';
import { inputError } from '../../shared/problem.ts';
import { lacksRule } from '../../shared/schema/filter-advice.ts';
import { Shortcut } from '../app/commands.tsx';
import { useConnection } from '../connections/connection-store.ts';
import { SearchHistory } from '../saved/search-history.tsx';
import { loadSchemaOrEmpty, useSchemaOrEmpty } from '../schema/schema-store.ts';
import { goToDn } from '../tree/tree-store.ts';
import { Choice } from '../ui/fields.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { SuggestInput } from '../ui/suggest-input.tsx';
import { useAction } from '../ui/use-action.ts';
import { BasePicker } from './base-picker.tsx';
import { completeFilter } from './filter-completion.ts';
import { followUrl } from './open-url.tsx';
import { SearchOptions } from './search-options.tsx';
import { baseOf, openSearch, type SearchForm, searchInput, useSearchForm } from './search-store.ts';

const KIND_LABELS = { text: undefined, filter: 'Filter', dn: 'DN', url: 'URL' };

function limitOf(text: string, name: string): number {
  if (!/^\d{0,9}$/.test(text.trim()))
    throw inputError(`The ${name} must be a whole number.`, 'Correct it in the search options.');
  return Number(text);
}

async function submit(connectionId: string, form: SearchForm, attribute: string): Promise<void> {
  const { text, condition, scope, aliases, sort, controls } = form;
  const kind = classifyInput(text);
  if (kind === 'url') return followUrl(connectionId, text);
  if (kind === 'dn') return goToDn(connectionId, text);
  const base = baseOf(connectionId);
  if (base === undefined) throw inputError('There is no base to search from.', 'Type one under "Choose a base".');
  // A number, for one, cannot be matched in part: "contains" would find nothing, and the server would not say why.
  const usable = lacksRule(await loadSchemaOrEmpty(connectionId), attribute, 'SUBSTR') ? 'equals' : condition;
  return openSearch(connectionId, {
    base,
    scope,
    aliases,
    sort,
    controls,
    filter: kind === 'filter' ? text : formatFilter(quickFilter(attribute, usable, text.trim())),
    attributes: splitNames(form.attributes),
    sizeLimit: limitOf(form.sizeLimit, 'size limit'),
    timeLimit: limitOf(form.timeLimit, 'time limit'),
  });
}

export function SearchBar(): ReactElement {
  const { id, profile } = useConnection();
  const form = useSearchForm();
  const schema = useSchemaOrEmpty(id);
  const { problem, run, clear } = useAction();
  const attribute =
    profile.searchAttributes.find((name) => name === form.attribute) ?? profile.searchAttributes[0] ?? 'cn';
  const kind = KIND_LABELS[classifyInput(form.text)];
  // A position in a URL's part is not a position in the URL.
  const position = kind === 'URL' ? undefined : problem?.position;

  useEffect(() => {
    if (position !== undefined) searchInput.current?.setSelectionRange(position, position);
  }, [position]);

  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    void run(() => submit(id, form, attribute));
  };

  return (
    <search className="line grow">
      <BasePicker />
      <div className="line quick-choices" data-unused={kind}>
        <Choice
          label="Attribute"
          isCompact
          options={profile.searchAttributes}
          value={attribute}
          onChange={(name) => useSearchForm.setState({ attribute: name })}
        />
        <Choice
          label="Condition"
          isCompact
          options={CONDITIONS}
          value={form.condition}
          onChange={(condition) => useSearchForm.setState({ condition })}
        />
      </div>
      <form
        className="search-box grow"
        onSubmit={onSubmit}
        onBlur={clear}
        onKeyDown={({ key }) => key === 'Escape' && clear()}
      >
        <Search />
        <SuggestInput
          inputRef={searchInput}
          className="bare-input"
          aria-label="Search"
          aria-invalid={!!problem}
          placeholder="Name, LDAP filter, DN or ldap:// URL"
          value={form.text}
          onChange={(text) => {
            useSearchForm.setState({ text });
            clear();
          }}
          complete={(text, caret) => completeFilter(schema, text, caret)}
        />
        {kind ? <span className="chip">{kind}</span> : <Shortcut keys="Mod+F" />}
        <SearchHistory />
        {problem && (
          <div className="popover search-problem">
            <ProblemNotice problem={problem} source={position === undefined ? undefined : form.text} />
          </div>
        )}
      </form>
      <SearchOptions />
    </search>
  );
}
