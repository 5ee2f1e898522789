import './filters.css';
import { ChevronDown } from 'lucide-react';
import { type FormEvent, type ReactElement, useRef, useState } from 'react';
import { Heading } from 'react-aria-components';
import { type GroupRow, newGroup, toFilter, toRows, unfinished } from '../../shared/filters/filter-rows.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { classifyInput } from '../../shared/ldap/search-input.ts';
import { inputError, type Problem, toProblem } from '../../shared/problem.ts';
import { filterWarnings } from '../../shared/schema/filter-advice.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { withoutUnknownHolders } from '../../shared/values/identifier-search.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { completeFilter } from '../search/filter-completion.ts';
import { useSearchForm } from '../search/search-store.ts';
import { plainTextFilter, submitSearch } from '../search/submit-search.ts';
import { Button } from '../ui/button.tsx';
import { DialogFrame, showDialog, useDismiss } from '../ui/dialog.tsx';
import { MenuButton } from '../ui/menu.tsx';
import { ProblemNotice, Spinner } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { SuggestField } from '../ui/suggest-input.tsx';
import { useAction } from '../ui/use-action.ts';
import { GroupEditor } from './group-editor.tsx';
import { openPlanned, type PlannedSearch, planSearch, useReadySearches } from './ready-search-store.ts';

interface Props {
  connectionId: string;
  schema: Schema;
}

interface Draft {
  group: GroupRow;
  /** Why the rows do not show the text. */
  problem?: Problem;
  focusId?: number;
}

/** The rows for what the search box holds. Those that are half filled in are not in the text, and stay. */
function followText({ connectionId, schema }: Props, last: GroupRow): Draft {
  const form = useSearchForm.getState();
  const [kind, kept] = [classifyInput(form.text), unfinished(last)];
  if (form.text.trim() === '') return { group: newGroup('all', kept.length > 0 ? kept : undefined) };
  try {
    if (kind === 'dn' || kind === 'url') throw inputError(`This is a ${kind.toUpperCase()}, not a filter.`);
    const group = toRows(
      kind === 'filter'
        ? parseFilter(form.text)
        : withoutUnknownHolders(schema, plainTextFilter(connectionId, schema, form)),
    );
    return { group: { ...group, rows: [...group.rows, ...kept] } };
  } catch (error) {
    return { group: last, problem: toProblem(error) };
  }
}

function FilterBuilder(props: Props): ReactElement {
  const { connectionId, schema } = props;
  const text = useSearchForm((form) => form.text);
  const [{ group, problem, focusId }, setDraft] = useState<Draft>(() => {
    const draft = followText(props, newGroup('all'));
    return { ...draft, focusId: draft.problem ? undefined : draft.group.rows.find((row) => !('rows' in row))?.id };
  });
  const [lastPlanned, setPlanned] = useState<PlannedSearch>();
  const ready = useReadySearches(connectionId);
  const action = useAction();
  const textInput = useRef<HTMLInputElement>(null);
  const dismiss = useDismiss();
  const filter = toFilter(group);
  const planned = lastPlanned?.filter === text ? lastPlanned : undefined;

  const changeText = (typed: string, last = group): void => {
    useSearchForm.setState({ text: typed });
    setDraft(followText(props, last));
  };
  const changeRows = (changed: GroupRow, focus?: number): void => {
    const built = toFilter(changed);
    useSearchForm.setState({ text: built ? formatFilter(built) : '' });
    setDraft({ group: changed, focusId: focus });
  };
  const replaceText = (): void => {
    changeRows(group);
    textInput.current?.focus();
  };
  const readyEntries = (ready.value ?? []).map((search) => ({
    label: search.name,
    run: () =>
      action.run(async () => {
        const plan = await planSearch(search);
        setPlanned(plan);
        changeText(plan.filter, newGroup('all'));
      }),
  }));
  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    if (problem || action.isBusy) return;
    void action.run(async () => {
      if (planned) openPlanned(connectionId, planned);
      else await submitSearch(connectionId);
      dismiss();
    });
  };

  return (
    <DialogFrame isWide>
      <form className="filter-builder" onSubmit={onSubmit} onInput={action.clear}>
        <Heading slot="title" className="dialog-title">
          Filter builder
        </Heading>
        <div className="dialog-body stack">
          <SuggestField
            label={planned ? `Filter: ${planned.title}` : 'Filter'}
            inputRef={textInput}
            className="input mono"
            placeholder="Every entry"
            aria-invalid={!!problem}
            autoFocus={focusId === undefined}
            value={text}
            onChange={changeText}
            complete={(typed, caret) => completeFilter(schema, typed, caret)}
          />
          <ProblemNotice problem={problem} source={text} />
          {problem && (
            <div className="line">
              <span className="grow quiet">The conditions wait until the text is a filter.</span>
              <Button onPress={replaceText}>Replace the text with them</Button>
            </div>
          )}
          <fieldset disabled={!!problem}>
            <GroupEditor schema={schema} row={group} number="" focusId={focusId} onChange={changeRows} />
          </fieldset>
          <Warnings texts={filter && !problem ? filterWarnings(schema, filter) : []} />
        </div>
        <div className="dialog-footer stack">
          <ProblemNotice problem={action.problem ?? ready.problem} />
          <div className="line">
            <MenuButton label="Ready searches" placement="bottom start" groups={() => [readyEntries]}>
              <Button isDisabled={readyEntries.length === 0}>
                Ready searches <ChevronDown />
              </Button>
            </MenuButton>
            <span className="grow" />
            {action.isBusy && <Spinner />}
            <Button onPress={dismiss}>Close</Button>
            <Button type="submit" tone="primary" isDisabled={!!problem}>
              Search
            </Button>
          </div>
        </div>
      </form>
    </DialogFrame>
  );
}

export async function showFilterBuilder(connectionId: string): Promise<void> {
  const schema = await loadSchemaOrEmpty(connectionId);
  await showDialog(() => <FilterBuilder connectionId={connectionId} schema={schema} />);
}
