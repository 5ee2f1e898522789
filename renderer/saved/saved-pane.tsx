import './saved.css';
import { Pencil, RefreshCw, Save, Trash2 } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useCallback, useEffect } from 'react';
import type { SavedItem } from '../../shared/api/saved.ts';
import { api, useApiEvent } from '../app/client.ts';
import { workspaceOf } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { ReadySearches } from '../filters/ready-searches.tsx';
import { fromStored, toStored, useSearches } from '../search/search-store.ts';
import { shownSearchId } from '../search/shown-search.ts';
import { LinkButton } from '../ui/button.tsx';
import type { MenuEntry, MenuGroups } from '../ui/menu.tsx';
import { Pending, ProblemNotice } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { askToRenameSaved, askToSaveSearch } from './naming-dialogs.tsx';
import { placeOfSaved, SECTIONS } from './saved-places.ts';
import { SavedRow } from './saved-row.tsx';
import {
  clearSearchHistory,
  loadSaved,
  removeSaved,
  replaceSaved,
  savedOfKind,
  undoSaved,
  useSaved,
} from './saved-store.ts';

const WHEN_EMPTY = {
  bookmark: 'Press the star on an entry to keep it here.',
  search: 'Save a search to keep it here, with its columns.',
  recent: 'Searches that you run are listed here.',
};

function menuOf(connectionId: string, item: SavedItem): MenuGroups {
  const shown = useSearches.getState()[shownSearchId(workspaceOf(connectionId)) ?? ''];
  const entries: MenuEntry[] = [
    item.kind === 'recent'
      ? { label: 'Save…', icon: Save, run: () => askToSaveSearch(connectionId, fromStored(item.search)) }
      : { label: 'Rename…', icon: Pencil, run: () => askToRenameSaved(connectionId, item) },
  ];
  if (item.kind === 'search' && shown) {
    const run = (): Promise<void> => replaceSaved(connectionId, item, { ...item, search: toStored(shown) });
    entries.push({ label: 'Update from the search on show', icon: RefreshCw, run });
  }
  return [entries, [{ label: 'Remove', icon: Trash2, run: () => removeSaved(connectionId, [item]) }]];
}

function Section({ kind, gone = [] }: { kind: SavedItem['kind']; gone?: string[] }): ReactElement {
  const { id } = useConnection();
  const items: SavedItem[] = savedOfKind(id, kind);
  return (
    <section aria-label={SECTIONS[kind]}>
      <div className="line">
        <h2 className="grow">{SECTIONS[kind]}</h2>
        {kind === 'recent' && items.length > 0 && (
          <LinkButton label="Clear the recent searches" onPress={() => void attempt(() => clearSearchHistory(id))}>
            Clear
          </LinkButton>
        )}
      </div>
      {items.length === 0 ? (
        <p className="small quiet">{WHEN_EMPTY[kind]}</p>
      ) : (
        <ul>
          {items.map((item) => (
            <SavedRow
              key={item.id}
              {...placeOfSaved(id, item)}
              mark={item.kind === 'bookmark' && gone.includes(item.dn) ? 'gone' : undefined}
              menu={() => menuOf(id, item)}
            />
          ))}
        </ul>
      )}
    </section>
  );
}

function moveByArrow(event: KeyboardEvent): void {
  const rows = [...event.currentTarget.querySelectorAll<HTMLElement>('li > button:first-child')];
  const at = rows.indexOf(event.target as HTMLElement);
  const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: rows.length - 1 }[event.key];
  if (at < 0 || to === undefined) return;
  event.preventDefault();
  rows[to]?.focus();
}

export function SavedPane(): ReactElement {
  const { id } = useConnection();
  const saved = useSaved((all) => all[id]);
  const dns = JSON.stringify(savedOfKind(id, 'bookmark').map(({ dn }) => dn));
  const gone = useLoaded(useCallback(() => api.findGone({ connectionId: id, dns: JSON.parse(dns) }), [id, dns]));
  useApiEvent('directoryChanged', ({ connectionId }) => connectionId === id && gone.reload());
  useEffect(() => {
    // Another running copy may have saved something.
    const load = (): void => void loadSaved(id);
    load();
    window.addEventListener('focus', load);
    return () => window.removeEventListener('focus', load);
  }, [id]);

  if (!saved) return <Pending />;
  return (
    <>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the keys come from the buttons in it */}
      <div className="scroll saved-pane" tabIndex={-1} data-keeps-focus onKeyDown={moveByArrow}>
        <div className="notices">
          {saved.problems.map((problem) => (
            <ProblemNotice key={problem.message} problem={problem} />
          ))}
        </div>
        <Section kind="bookmark" gone={gone.value} />
        <Section kind="search" />
        <ReadySearches />
        <Section kind="recent" />
      </div>
      {saved.undo && (
        <div className="line saved-undo" role="status">
          <span className="grow clip">{saved.undo.text}</span>
          <LinkButton onPress={() => void attempt(() => undoSaved(id))}>Undo</LinkButton>
        </div>
      )}
    </>
  );
}
