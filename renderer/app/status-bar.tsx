import { FileText, Lock, LockOpen, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import { isFileProfile, type Profile } from '../../shared/api/profiles.ts';
import { formatAddress, parseLdapUrl } from '../../shared/ldap/url.ts';
import { connect } from '../connections/connection-actions.tsx';
import { useConnection } from '../connections/connection-store.ts';
import { encryptionOf } from '../connections/encryption.ts';
import { whereabouts } from '../connections/whereabouts.ts';
import { SearchCount } from '../search/search-count.tsx';
import { LinkButton } from '../ui/button.tsx';
import { attempt } from '../ui/toasts.tsx';
import { useWorkspace } from './workspace-store.ts';

function Source({ profile }: { profile: Profile }): ReactElement {
  if (isFileProfile(profile)) {
    return (
      <span className="line">
        <FileText /> <span className="clip">{whereabouts(profile)}</span>
      </span>
    );
  }
  const isEncrypted = encryptionOf(profile) !== 'none';
  return (
    <>
      <span className="line" title={isEncrypted ? 'Encrypted, with the certificate verified' : 'Not encrypted'}>
        {isEncrypted ? <Lock /> : <LockOpen />}
        {formatAddress(parseLdapUrl(profile.url))}
      </span>
      <span className="clip">{profile.bindDn || 'Anonymous'}</span>
    </>
  );
}

export function StatusBar(): ReactElement {
  const { id, profile, lost } = useConnection();
  const resultsId = useWorkspace(id, (workspace) => workspace.resultsId);
  return (
    <footer className="status-bar">
      <Source profile={profile} />
      {lost && (
        <span className="line bad" role="status">
          <Unplug />
          <span className="clip">Disconnected. {lost.message}</span>
          <LinkButton onPress={() => void attempt(() => connect(profile))}>Reconnect</LinkButton>
        </span>
      )}
      <span className="grow" />
      {resultsId && <SearchCount viewId={resultsId} />}
    </footer>
  );
}
