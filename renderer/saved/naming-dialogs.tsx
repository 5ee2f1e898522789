import { type ReactElement, useState } from 'react';
import type { SavedItem, SavedSearch } from '../../shared/api/saved.ts';
import { api } from '../app/client.ts';
import { type Search, toStored, updateSearch, useSearches } from '../search/search-store.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { TextField } from '../ui/fields.tsx';
import { announce } from '../ui/toasts.tsx';
import { replaceSaved, savedOfKind } from './saved-store.ts';

interface Props {
  title: string;
  name: string;
  /** What submitting that name would do. */
  outcome(name: string): { label: string; hint?: string; run(): Promise<void> };
}

function NameDialog({ title, name, outcome }: Props): ReactElement {
  const [text, setText] = useState(name);
  const { hint, ...submit } = outcome(text.trim());
  return (
    <Dialog title={title} submit={submit}>
      <TextField
        label="Name"
        autoFocus
        hint={hint}
        value={text}
        onChange={setText}
        onFocus={({ target }) => target.select()}
      />
    </Dialog>
  );
}

export const askToRenameSaved = (connectionId: string, { id: itemId, title: name }: SavedItem): Promise<void> =>
  showDialog(() => (
    <NameDialog
      title={`Rename ${name}`}
      name={name}
      outcome={(title) => ({
        label: 'Rename',
        hint: 'Only its name in this list changes.',
        run: () => api.renameSaved({ connectionId, itemId, title }),
      })}
    />
  ));

/** `viewId` is the tab that takes the name, if the search has one. */
export function askToSaveSearch(connectionId: string, search: Search, viewId?: string): Promise<void> {
  const hint = search.ready
    ? 'Keeps the base, columns and order. The filter is made anew for each run.'
    : 'Keeps the base, filter, options, columns and order.';
  const outcome: Props['outcome'] = (title) => {
    const twin = savedOfKind(connectionId, 'search').find((each) => each.title.toLowerCase() === title.toLowerCase());
    const run = async (): Promise<void> => {
      const id = twin?.id ?? crypto.randomUUID();
      const item: SavedSearch = { id, kind: 'search', title, time: Date.now(), search: toStored(search) };
      await (twin ? replaceSaved(connectionId, twin, item) : api.putSaved({ connectionId, items: [item] }));
      // A ready search's tab goes on saying what its filter stands for.
      if (viewId && !search.ready) updateSearch(viewId, { name: title });
      announce(`Saved ${title}`);
    };
    return twin
      ? { label: 'Update', hint: 'This replaces the saved search of that name.', run }
      : { label: 'Save', hint, run };
  };
  return showDialog(() => (
    <NameDialog title="Save the search" name={search.ready ?? search.name ?? ''} outcome={outcome} />
  ));
}

export async function askToSaveTab(connectionId: string, viewId: string): Promise<void> {
  const search = useSearches.getState()[viewId];
  if (search) await askToSaveSearch(connectionId, search, viewId);
}
