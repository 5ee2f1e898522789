import './search.css';
import { Funnel, Search } from 'lucide-react';
import { type FormEvent, type ReactElement, useEffect } from 'react';
import { classifyInput } from '../../shared/ldap/search-input.ts';
import { Shortcut } from '../app/commands.tsx';
import { useConnection } from '../connections/connection-store.ts';
import { showFilterBuilder } from '../filters/filter-commands.ts';
import { SearchHistory } from '../saved/search-history.tsx';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { IconButton } from '../ui/button.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { SuggestInput } from '../ui/suggest-input.tsx';
import { useAction } from '../ui/use-action.ts';
import { BasePicker } from './base-picker.tsx';
import { completeFilter } from './filter-completion.ts';
import { QuickChoices, SearchOptions } from './search-options.tsx';
import { searchInput, useSearchForm } from './search-store.ts';
import { submitSearch } from './submit-search.ts';

const KIND_LABELS = { text: undefined, filter: 'Filter', dn: 'DN', url: 'URL' };

export function SearchBar(): ReactElement {
  const { id } = useConnection();
  const form = useSearchForm();
  const schema = useSchemaOrEmpty(id);
  const { problem, run, clear } = useAction();
  const kind = KIND_LABELS[classifyInput(form.text)];
  // A position in a URL's part is not a position in the URL.
  const position = kind === 'URL' ? undefined : problem?.position;

  useEffect(() => {
    if (position !== undefined) searchInput.current?.setSelectionRange(position, position);
  }, [position]);

  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    void run(() => submitSearch(id));
  };

  return (
    <search className="line grow">
      <BasePicker />
      <div className="line quick-choices" data-unused={kind}>
        <QuickChoices isCompact />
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
          placeholder="Name, filter, DN or URL"
          value={form.text}
          onChange={(text) => {
            useSearchForm.setState({ text });
            clear();
          }}
          complete={(text, caret) => completeFilter(schema, text, caret)}
        />
        {kind ? <span className="chip">{kind}</span> : <Shortcut keys="Mod+F" />}
        <IconButton icon={Funnel} label="Filter builder" onPress={() => void showFilterBuilder(id)} />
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
