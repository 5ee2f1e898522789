import type { ConnectionInfo, Credentials, SignInResult } from '../../shared/api/connections.ts';
import { isFileProfile, type Profile } from '../../shared/api/profiles.ts';
import { api } from '../app/client.ts';
import { loadLayout } from '../app/panes.ts';
import { forgetWorkspace } from '../app/workspace-store.ts';
import { restoreWorkspace, stopKeepingWorkspace } from '../saved/kept-workspace.ts';
import { openUrl } from '../search/open-url.tsx';
import { confirm } from '../ui/dialog.tsx';
import { announce, attempt } from '../ui/toasts.tsx';
import { findConnection, loadProfiles, putConnection, useConnections } from './connection-store.ts';
import { type SignInOptions, signInAsking } from './sign-in.tsx';

/** The whole way in, with every question that it raises. False if the user gave up. */
export async function connect(profile: Profile, options: SignInOptions = {}): Promise<boolean> {
  const { cancelled } = options;
  const { saved } = useConnections.getState();
  const canRemember =
    saved?.hasKeychain && saved.profiles.some((each) => each.isSaved && each.profile.id === profile.id);
  let isWanted = true;
  const signIn = async (given: Credentials): Promise<SignInResult<ConnectionInfo>> => {
    const result = await api.connect({ profileId: profile.id, ...given });
    if (result.kind !== 'done') return result;
    // While the dialog is still open, or the next action would go to the server that was on show before.
    await restoreWorkspace(profile.id);
    // The user gave up while the server was slow to answer.
    if (!isWanted || cancelled?.aborted) await disconnect(profile.id);
    return result;
  };
  useConnections.setState({ connectingId: profile.id });
  try {
    const connection = await signInAsking(profile, signIn, { ...options, canRemember });
    if (!connection || cancelled?.aborted) return false;
    putConnection(connection);
    useConnections.setState({ activeId: connection.id });
    if (connection.link?.warnings.length) announce(connection.link.warnings.join(' '));
    if (!profile.isReadOnly) void attempt(() => api.settleHistory({ connectionId: connection.id }));
    return true;
  } finally {
    isWanted = false;
    useConnections.setState({ connectingId: undefined });
    // A pin is kept even if the sign-in then fails.
    await loadProfiles();
  }
}

export async function switchTo(profile: Profile): Promise<boolean> {
  if (!findConnection(profile.id)) return connect(profile);
  // Another window may have made the connection.
  await restoreWorkspace(profile.id);
  useConnections.setState({ activeId: profile.id });
  return true;
}

function forget(connectionId: string): void {
  stopKeepingWorkspace(connectionId);
  useConnections.setState(({ open, activeId }) => {
    const left = open.filter(({ id }) => id !== connectionId);
    return { open: left, activeId: activeId === connectionId ? left.at(-1)?.id : activeId };
  });
  forgetWorkspace(connectionId);
}

/** Staged changes and tabs stay on disk, and are back with the next connection. */
export async function disconnect(connectionId: string): Promise<void> {
  forget(connectionId);
  await api.disconnect({ connectionId });
}

export async function removeProfile(profile: Profile): Promise<void> {
  const { id, name } = profile;
  const body = isFileProfile(profile)
    ? 'lkup forgets its staged changes, bookmarks, searches and tabs. The file stays as it is.'
    : 'lkup forgets its settings, password, staged changes, bookmarks, searches and tabs. Nothing changes on the server.';
  if (!(await confirm({ title: `Remove ${name}?`, body, yes: 'Remove', isDanger: true }))) return;
  forget(id);
  await api.removeProfile({ profileId: id });
  await loadProfiles();
}

function keepOpenServers(): void {
  const idsOf = ({ open, activeId }: ReturnType<typeof useConnections.getState>): string[] =>
    open.map(({ id }) => id).sort((a, b) => Number(a === activeId) - Number(b === activeId));
  useConnections.subscribe((now, before) => {
    if (`${idsOf(now)}` !== `${idsOf(before)}`) void attempt(() => api.keepOpenServers({ connectionIds: idsOf(now) }));
  });
}

/** Shows the servers that are still open after a reload, then opens what the command line named. */
export async function resumeConnections(): Promise<void> {
  const [open, startup] = await Promise.all([api.listConnections({}), api.takeStartup({}), loadLayout()]);
  if (open.length > 0) {
    // The first screen reports a file that cannot be read.
    const last = (await api.recallOpenServers({}).catch(() => [])).at(-1);
    await Promise.all(open.map(({ id }) => restoreWorkspace(id)));
    useConnections.setState({ open, activeId: (open.find(({ id }) => id === last?.id) ?? open.at(-1))?.id });
  }
  keepOpenServers();
  await loadProfiles();
  const profile = useConnections
    .getState()
    .saved?.profiles.find((each) => each.profile.id === startup?.profileId)?.profile;
  if (profile && (await connect(profile)) && startup?.url) await openUrl(profile.id, startup.url);
}
