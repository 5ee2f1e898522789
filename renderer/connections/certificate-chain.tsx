import type { ReactElement, ReactNode } from 'react';
import type { CertificateFacts } from '../../shared/api/trust.ts';
import { formatTime } from '../ui/clock.ts';

export function Fact({ name, children }: { name: string; children: ReactNode }): ReactElement {
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

export function CertificateChain({ chain }: { chain: CertificateFacts[] }): ReactElement {
  return (
    <ol className="servers" aria-label="Certificate chain">
      {chain.map(({ subject, issuer, names, validFrom, validTo, fingerprint }, index) => (
        <li key={fingerprint} className="server">
          <dl className="link-facts">
            <Fact name={index === 0 ? 'Server' : 'Authority'}>
              <strong>{subject || 'No subject'}</strong>
            </Fact>
            {names.length > 0 && <Fact name="Names">{names.join(', ')}</Fact>}
            <Fact name="Issued by">{issuer === subject ? 'Itself' : issuer}</Fact>
            <Fact name="Valid">
              <span className={Date.now() < validFrom || Date.now() > validTo ? 'bad' : undefined}>
                {formatTime(validFrom)} to {formatTime(validTo)}
              </span>
            </Fact>
            <Fact name="SHA-256">
              <code className="fingerprint">{fingerprint}</code>
            </Fact>
          </dl>
        </li>
      ))}
    </ol>
  );
}
