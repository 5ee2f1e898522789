import { Cable, FileText, Lock, LockOpen, TriangleAlert, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ConnectionInfo } from '../../shared/api/connections.ts';
import { identityOf } from '../../shared/api/identity.ts';
import { formatAddress, parseServerUrl } from '../../shared/ldap/url.ts';
import { connect } from '../connections/connection-actions.tsx';
import { showConnectionDetails, TRUSTS } from '../connections/connection-details.tsx';
import { useConnection } from '../connections/connection-store.ts';
import { whereabouts } from '../connections/whereabouts.ts';
import { SearchCount } from '../search/search-count.tsx';
import { LinkButton } from '../ui/button.tsx';
import { attempt } from '../ui/toasts.tsx';
import { WatchSign } from '../watch/watch-signs.tsx';
import { PaneSwitches } from './pane-switches.tsx';
import { useWorkspace } from './workspace-store.ts';

function Source({ id, profile, link }: ConnectionInfo): ReactElement {
  if (!link) {
    return (
      <span className="line">
        <FileText /> <span className="clip">{whereabouts(profile)}</span>
      </span>
    );
  }
  const endpoint = parseServerUrl(link.url);
  const address = formatAddress(endpoint) + (profile.tunnel ? ` via ${profile.tunnel.host}` : '');
  const Icon = link.tls ? Lock : endpoint.scheme === 'ldapi' || profile.tunnel ? Cable : LockOpen;
  return (
    <>
      <LinkButton isPlain label={`Connection details: ${address}`} onPress={() => void showConnectionDetails(id)}>
        <span className="line" title={link.tls ? `Encrypted. ${TRUSTS[link.tls.trust]}` : 'Without TLS'}>
          <Icon />
          <span className="clip">{address}</span>
        </span>
      </LinkButton>
      <span className="clip">{identityOf(profile) || 'Anonymous'}</span>
      {link.warnings.length > 0 && (
        <span className="line caution" role="status">
          <TriangleAlert />
          <span className="clip">{link.warnings.join(' ')}</span>
        </span>
      )}
    </>
  );
}

export function StatusBar(): ReactElement {
  const connection = useConnection();
  const { id, profile, lost } = connection;
  const resultsId = useWorkspace(id, (workspace) => workspace.resultsId);
  return (
    <footer className="status-bar">
      <Source {...connection} />
      {lost && (
        <span className="line bad" role="status">
          <Unplug />
          <span className="clip">Disconnected. {lost.message}</span>
          <LinkButton onPress={() => void attempt(() => connect(profile))}>Reconnect</LinkButton>
        </span>
      )}
      <span className="grow" />
      <WatchSign />
      {resultsId && <SearchCount viewId={resultsId} />}
      <PaneSwitches />
    </footer>
  );
}
