import type { Profile } from '../../shared/api/profiles.ts';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { forgetWorkspace } from '../app/workspace-store.ts';
import { openUrl } from '../search/open-url.tsx';
import { confirm } from '../ui/dialog.tsx';
import { findConnection, loadProfiles, putConnection, useConnections } from './connection-store.ts';
import { signInAsking } from './sign-in.tsx';

/** False if the user gave up. */
export async function connect(profile: Profile, password?: string): Promise<boolean> {
  const { saved } = useConnections.getState();
  const canRemember =
    saved?.hasKeychain && saved.profiles.some((each) => each.isSaved && each.profile.id === profile.id);
  useConnections.setState({ connectingId: profile.id });
  try {
    const connection = await signInAsking(profile, (given) => api.connect({ profileId: profile.id, ...given }), {
      password,
      canRemember,
    });
    if (!connection) return false;
    putConnection(connection);
    useConnections.setState({ activeId: connection.id });
    await loadProfiles();
    return true;
  } finally {
    useConnections.setState({ connectingId: undefined });
  }
}

export async function switchTo(profile: Profile): Promise<boolean> {
  if (!findConnection(profile.id)) return connect(profile);
  useConnections.setState({ activeId: profile.id });
  return true;
}

function forget(connectionId: string): void {
  useConnections.setState(({ open, activeId }) => {
    const left = open.filter(({ id }) => id !== connectionId);
    return { open: left, activeId: activeId === connectionId ? left.at(-1)?.id : activeId };
  });
  forgetWorkspace(connectionId);
}

export async function disconnect(connectionId: string): Promise<void> {
  const { total } = await api.stagedSteps({ connectionId, start: 0, count: 0 });
  const body = `${counted(total, 'staged change')} will be discarded.`;
  if (total > 0 && !(await confirm({ title: 'Disconnect?', body, yes: 'Discard and disconnect', isDanger: true })))
    return;
  forget(connectionId);
  await api.disconnect({ connectionId });
}

export async function removeProfile({ id, name }: Profile): Promise<void> {
  const body = 'lkup forgets its settings, its password and its staged changes. Nothing changes on the server.';
  if (!(await confirm({ title: `Remove ${name}?`, body, yes: 'Remove', isDanger: true }))) return;
  forget(id);
  await api.removeProfile({ profileId: id });
  await loadProfiles();
}

/** Shows the servers that are still open after a reload, then opens what the command line named. */
export async function resumeConnections(): Promise<void> {
  const [open, startup] = await Promise.all([api.listConnections({}), api.takeStartup({})]);
  useConnections.setState({ open, activeId: open.at(-1)?.id });
  await loadProfiles();
  const profile = useConnections
    .getState()
    .saved?.profiles.find((each) => each.profile.id === startup?.profileId)?.profile;
  if (profile && (await connect(profile)) && startup?.url) await openUrl(profile.id, startup.url);
}
