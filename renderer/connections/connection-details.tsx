import { type ReactNode, useCallback } from 'react';
import type { LinkFacts, TlsFacts } from '../../shared/api/connections.ts';
import { accountOf } from '../../shared/api/identity.ts';
import { isGatewayProfile } from '../../shared/api/profiles.ts';
import { formatHostAndPort } from '../../shared/ldap/url.ts';
import { api } from '../app/client.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Notice, ProblemNotice, Spinner } from '../ui/notice.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { CertificateChain, Fact } from './certificate-chain.tsx';
import { useConnections } from './connection-store.ts';
import { ENCRYPTIONS, encryptionOf } from './encryption.ts';
import { readableUrl } from './whereabouts.ts';

export const TRUSTS: Record<TlsFacts['trust'], string> = {
  system: 'Signed by an authority that this computer trusts',
  'ca-file': 'Signed by the authority in the CA file',
  pin: 'Pinned for this server',
  once: 'Not verified; you trusted it for this connection',
};

export function PolicyWarnings({ link }: { link?: LinkFacts }): ReactNode {
  return link?.warnings.map((warning) => (
    <Notice key={warning} tone="warning">
      {warning}
    </Notice>
  ));
}

function WhoAmI({ connectionId }: { connectionId: string }): ReactNode {
  const { value, problem } = useLoaded(useCallback(() => api.whoAmI({ connectionId }), [connectionId]));
  if (!value) return problem ? <ProblemNotice problem={problem} /> : <Spinner />;
  if (value.kind === 'answered') return value.identity || 'Anonymous';
  return <span className="quiet">Unknown: this server does not have the "Who am I?" operation.</span>;
}

function ConnectionDetails({ connectionId }: { connectionId: string }): ReactNode {
  const connection = useConnections(({ open }) => open.find(({ id }) => id === connectionId));
  if (!connection?.link) return null;
  const { profile, link, lost } = connection;
  const { tunnel, clientCertificate, sasl, proxyAs } = profile;
  const { tls } = link;
  return (
    <Dialog title="Connection details">
      <ProblemNotice problem={lost} lead="Disconnected." />
      <PolicyWarnings link={link} />
      <dl className="link-facts">
        <Fact name={isGatewayProfile(profile) ? 'Gateway' : 'Server'}>
          {readableUrl(link.url)}
          {link.url !== profile.url && <p className="caution">The first host, {profile.url}, could not be reached.</p>}
        </Fact>
        {tunnel && (
          <Fact name="SSH tunnel">
            {tunnel.user}@{formatHostAndPort(tunnel)}
          </Fact>
        )}
        <Fact name="Encryption">
          {ENCRYPTIONS[encryptionOf(profile)]}
          {tls && `, ${tls.protocol}`}
        </Fact>
        {tls && <Fact name="Cipher">{tls.cipher}</Fact>}
        {tls && <Fact name="Certificate">{TRUSTS[tls.trust]}</Fact>}
        {clientCertificate && <Fact name="Client">Certificate from {clientCertificate.certificate.name}</Fact>}
        <Fact name="Signed in as">{accountOf(profile) || 'Anonymous'}</Fact>
        {(proxyAs || sasl?.authorizationId) && <Fact name="Acting as">{proxyAs ?? sasl?.authorizationId}</Fact>}
        <Fact name="Who am I">
          <WhoAmI connectionId={connectionId} />
        </Fact>
      </dl>
      {tls && <CertificateChain chain={tls.chain} />}
    </Dialog>
  );
}

export const showConnectionDetails = (connectionId: string): Promise<void> =>
  showDialog(() => <ConnectionDetails connectionId={connectionId} />);
