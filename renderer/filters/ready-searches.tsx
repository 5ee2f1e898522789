import './filters.css';
import { Search } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { ReadySearch } from '../../shared/filters/search-target.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Pending, ProblemNotice, Spinner } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';
import { openPlanned, planSearch, useReadySearches } from './ready-search-store.ts';

function ReadyList({ connectionId, onOpened }: { connectionId: string; onOpened?(): void }): ReactElement {
  const { value: searches, problem, reload } = useReadySearches(connectionId);
  const action = useAction();
  const [chosen, setChosen] = useState<ReadySearch>();
  const run = (search: ReadySearch): void => {
    if (action.isBusy) return;
    setChosen(search);
    void action.run(async () => {
      await openPlanned(connectionId, await planSearch(search));
      onOpened?.();
    });
  };
  if (!searches) return <Pending problem={problem} retry={() => reload()} />;
  if (searches.length === 0) return <p className="quiet">None fits the schema that this server shows.</p>;
  return (
    <>
      <ul className="ready-searches">
        {searches.map((search, index) => (
          <li key={search.name}>
            {/* biome-ignore lint/a11y/noAutofocus: only in the dialog, where the list arrives after it has opened */}
            <button type="button" autoFocus={!!onOpened && index === 0} onClick={() => run(search)}>
              {action.isBusy && search === chosen ? <Spinner /> : <Search />}
              <span className="grow">
                {search.name} <span className="small quiet">{search.note}</span>
              </span>
            </button>
          </li>
        ))}
      </ul>
      <ProblemNotice problem={action.problem} />
    </>
  );
}

export function ReadySearches(): ReactElement {
  return (
    <section aria-label="Ready searches">
      <h2>Ready searches</h2>
      <ReadyList connectionId={useConnection().id} />
    </section>
  );
}

export const chooseReadySearch = (connectionId: string): Promise<void> =>
  showDialog((close) => (
    <Dialog title="Ready searches">
      <ReadyList connectionId={connectionId} onOpened={close} />
    </Dialog>
  ));
