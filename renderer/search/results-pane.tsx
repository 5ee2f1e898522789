import { Search } from 'lucide-react';
import type { ReactElement } from 'react';
import { useWorkspace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { EntryTree } from '../tree/entry-tree.tsx';
import { Placeholder } from '../ui/notice.tsx';
import { SearchCount } from './search-count.tsx';
import { useSearches } from './search-store.ts';

export function ResultsPane(): ReactElement {
  const viewId = useWorkspace(useConnection().id, ({ resultsId }) => resultsId);
  const isShown = useWorkspace(useConnection().id, ({ sidePane }) => sidePane === 'results');
  const filter = useSearches((all) => all[viewId ?? '']?.request.filter);
  if (viewId === undefined)
    return <Placeholder icon={Search}>The results of a search show here as a tree.</Placeholder>;
  return (
    <>
      <div className="toolbar small">
        <span className="grow clip" title={filter}>
          {filter}
        </span>
        <SearchCount viewId={viewId} />
      </div>
      {isShown && <EntryTree key={viewId} viewId={viewId} label="Result tree" />}
    </>
  );
}
