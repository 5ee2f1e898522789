import { expect, test, vi } from 'vitest';
import '../../renderer/app/tab-area.tsx';
import { api } from '../../renderer/app/client.ts';
import { closeTab, forgetWorkspace, openEntry, travel, workspaceOf } from '../../renderer/app/workspace-store.ts';
import { useShownEntries } from '../../renderer/entry/entry-store.ts';
import { drafts, editAsLdif, openLdifEditor } from '../../renderer/ldif/ldif-drafts.ts';
import { openSearch, useSearches } from '../../renderer/search/search-store.ts';
import { REQUEST, survivors } from './faults.test-support.ts';

vi.mock('../../renderer/app/client.ts', () => ({
  api: {
    readSchema: async () => ({ dn: 'cn=schema', attributes: [] }),
    entriesAsLdif: async () => ({ editId: 'edit', text: 'dn: o=x\n' }),
    rememberSearch: async () => undefined,
    closeView: vi.fn(async () => undefined),
  },
  onEvent: () => undefined,
}));

vi.stubGlobal('document', { activeElement: null });

const lastTab = (id) => workspaceOf(id).tabs.at(-1);

async function openTabs(id) {
  await openSearch(id, { ...REQUEST, base: 'o=x' });
  const search = new WeakRef(useSearches.getState()[lastTab(id).place.viewId]);
  await editAsLdif(id, { dns: ['o=x'] });
  const draft = new WeakRef(drafts.get(lastTab(id).place.draftId));
  openEntry(id, 'o=x');
  useShownEntries.setState({ [lastTab(id).id]: { kind: 'other' } });
  return { search, draft, entry: new WeakRef(useShownEntries.getState()[lastTab(id).id]) };
}

test('closing a tab frees what the stores held for it, and Back does not lead there', async () => {
  const references = await openTabs('a');
  for (const [index, { id }] of workspaceOf('a').tabs.entries()) {
    expect(await survivors(references)).toEqual(Object.keys(references).slice(index));
    closeTab('a', id);
  }
  expect(await survivors(references)).toEqual([]);
  expect(api.closeView).toHaveBeenCalledWith({ viewId: 'edit' });
  travel('a', 'back');
  expect(workspaceOf('a').tabs).toEqual([]);
});

test("closing a connection frees its tabs, and leaves another's", async () => {
  const [closed, other] = [await openTabs('b'), await openTabs('c')];
  forgetWorkspace('b');
  expect([await survivors(closed), await survivors(other)]).toEqual([[], Object.keys(other)]);
});

test('what was typed outlasts its tab and its connection', () => {
  openLdifEditor('d');
  Object.assign(drafts.get(lastTab('d').place.draftId), { text: 'dn: o=typed', isEdited: true });
  closeTab('d', lastTab('d').id);
  forgetWorkspace('d');
  openLdifEditor('d');
  expect(drafts.get(lastTab('d').place.draftId).text).toBe('dn: o=typed');
});
