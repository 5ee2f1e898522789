import { useEffect, useState } from 'react';
import { parseDn } from '../../shared/ldap/dn.ts';
import { toProblem } from '../../shared/problem.ts';
import { api } from '../app/client.ts';
import { showPane } from '../app/panes.ts';
import { openEntry, updateWorkspace } from '../app/workspace-store.ts';
import { announce, attempt } from '../ui/toasts.tsx';
import type { TreeHandle } from './tree-view.tsx';

/** The directory tree on show for each server. */
export const directoryTrees = new Map<string, { viewId: string; handle: TreeHandle | null }>();

/** Opens a directory tree in the main process for as long as the component lives. */
export function useDirectoryTree(connectionId: string, showsRootDse: boolean): string {
  const [viewId] = useState(() => crypto.randomUUID());
  useEffect(() => {
    void attempt(() => api.openTree({ viewId, connectionId, showsRootDse }));
    return () => void attempt(() => api.closeView({ viewId }));
  }, [viewId, connectionId, showsRootDse]);
  return viewId;
}

export async function refreshTree(connectionId: string, dn?: string): Promise<void> {
  const tree = directoryTrees.get(connectionId);
  if (tree) await api.refreshView({ viewId: tree.viewId, dn });
}

export async function showInTree(connectionId: string, dn: string): Promise<void> {
  const tree = directoryTrees.get(connectionId);
  if (!tree) return;
  updateWorkspace(connectionId, { sidePane: 'directory' });
  showPane('side');
  const index = await api.revealInTree({ viewId: tree.viewId, dn });
  if (index < 0) announce('The tree does not list this entry.');
  else directoryTrees.get(connectionId)?.handle?.goTo(index);
}

/** Throws, and opens nothing, if there is no such entry. */
export async function goToDn(connectionId: string, typed: string): Promise<void> {
  parseDn(typed);
  const { onServer, stagedDn } = await api.readEntry({ connectionId, dn: typed, fresh: true }).catch((error) => {
    // Its tab offers to follow the referral.
    if (toProblem(error).referrals) return { onServer: undefined, stagedDn: typed };
    throw error;
  });
  openEntry(connectionId, onServer?.dn ?? stagedDn);
  if (onServer) void attempt(() => showInTree(connectionId, onServer.dn));
}
