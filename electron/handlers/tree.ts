import type { treeCalls } from '../../shared/api/tree.ts';
import { DirectoryTree } from '../tree/directory-tree.ts';
import { throttled } from '../tree/view.ts';
import type { Handlers } from './handlers.ts';

export const treeHandlers: Handlers<typeof treeCalls> = {
  openTree: ({ viewId, connectionId, showsRootDse }, session) => {
    const onChange = throttled(() => session.emit('viewChanged', { viewId }));
    session.addView(viewId, new DirectoryTree(session.app.connection(connectionId), showsRootDse, onChange));
  },
  treeRows: ({ viewId, start, count }, session) => session.view(viewId).treeRows(start, count),
  setExpanded: ({ viewId, dn, expanded }, session) => session.view(viewId).setExpanded(dn, expanded),
  revealInTree: ({ viewId, dn }, session) => session.view(viewId, DirectoryTree).reveal(dn),
  refreshView: ({ viewId, dn }, session) => session.view(viewId).refresh(dn),
  stopView: ({ viewId, dn }, session) => session.view(viewId).stop(dn),
  closeView: ({ viewId }, session) => session.closeView(viewId),
};
