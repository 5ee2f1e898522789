import { Lock, LockOpen, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatAddress, parseLdapUrl } from '../../shared/ldap/url.ts';
import { connect } from '../connections/connection-actions.tsx';
import { useConnection } from '../connections/connection-store.ts';
import { encryptionOf } from '../connections/encryption.ts';
import { SearchCount } from '../search/search-count.tsx';
import { LinkButton } from '../ui/button.tsx';
import { attempt } from '../ui/toasts.tsx';
import { useWorkspace } from './workspace-store.ts';

export function StatusBar(): ReactElement {
  const { id, profile, lost } = useConnection();
  const resultsId = useWorkspace(id, (workspace) => workspace.resultsId);
  const isEncrypted = encryptionOf(profile) !== 'none';
  return (
    <footer className="status-bar">
      <span className="line" title={isEncrypted ? 'Encrypted, with the certificate verified' : 'Not encrypted'}>
        {isEncrypted ? <Lock /> : <LockOpen />}
        {formatAddress(parseLdapUrl(profile.url))}
      </span>
      <span className="clip">{profile.bindDn || 'Anonymous'}</span>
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
