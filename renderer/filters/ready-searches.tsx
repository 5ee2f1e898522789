import { Search } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useConnection } from '../connections/connection-store.ts';
import { SavedRow } from '../saved/saved-row.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { type MenuEntry, MenuList } from '../ui/menu.tsx';
import { Pending, ProblemNotice, Spinner } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';
import { openPlanned, planSearch, useReadySearches } from './ready-search-store.ts';

interface Props {
  connectionId: string;
  onOpened?(): void;
  children(entries: (MenuEntry & { detail: string })[]): ReactNode;
}

function ReadyList({ connectionId, onOpened, children }: Props): ReactElement {
  const { value: searches, problem, reload } = useReadySearches(connectionId);
  const action = useAction();
  if (!searches) return <Pending problem={problem} retry={() => reload()} />;
  if (searches.length === 0) return <p className="small quiet">None fits the schema that this server shows.</p>;
  const entries = searches.map((search) => ({
    label: search.name,
    detail: search.note,
    run: () =>
      !action.isBusy &&
      action.run(async () => {
        openPlanned(connectionId, await planSearch(search));
        onOpened?.();
      }),
  }));
  return (
    <>
      {children(entries)}
      {action.isBusy && (
        <p className="line small quiet" role="status">
          <Spinner /> Preparing the search
        </p>
      )}
      <ProblemNotice problem={action.problem} />
    </>
  );
}

export function ReadySearches(): ReactElement {
  return (
    <section aria-label="Ready searches">
      <h2>Ready searches</h2>
      <ReadyList connectionId={useConnection().id}>
        {(entries) => (
          <ul>
            {entries.map(({ label, detail, run }) => (
              <SavedRow key={label} icon={Search} label={label} detail={detail} run={run} />
            ))}
          </ul>
        )}
      </ReadyList>
    </section>
  );
}

export const chooseReadySearch = (connectionId: string): Promise<void> =>
  showDialog((close) => (
    <Dialog title="Ready searches" isWide>
      <ReadyList connectionId={connectionId} onOpened={close}>
        {(entries) => (
          <MenuList
            label="Ready searches"
            groups={[
              entries.map((entry) => ({ ...entry, detail: <span className="small quiet">{entry.detail}</span> })),
            ]}
          />
        )}
      </ReadyList>
    </Dialog>
  ));
