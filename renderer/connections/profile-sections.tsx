import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Profile } from '../../shared/api/profiles.ts';
import { certificatesAsPem } from '../../shared/formats/pem.ts';
import { pickFile } from '../app/files.ts';
import { IconButton } from '../ui/button.tsx';
import { Checkbox, Choice, TextField } from '../ui/fields.tsx';
import { chooseKeyFile, FileField } from './file-fields.tsx';
import { type ProfileForm, type SectionProps, typedJumpHost, usesTls } from './profile-form.ts';

const TUNNEL_METHODS = { agent: 'SSH agent', key: 'Key file', password: 'Password' };

async function chooseCa(): Promise<Profile['ca']> {
  const file = await pickFile();
  return file && { name: file.name, pem: certificatesAsPem(file.name, file.content) };
}

function Pin({
  subject,
  fingerprint,
  onRemove,
}: {
  subject: string;
  fingerprint: string;
  onRemove(): void;
}): ReactElement {
  return (
    <div className="line">
      <div className="grow">
        <p className="field-label breakable">Pinned for {subject}</p>
        <code className={fingerprint.startsWith('SHA256:') ? 'quiet' : 'fingerprint quiet'}>{fingerprint}</code>
      </div>
      <IconButton icon={X} label={`Remove the pin for ${subject}`} onPress={onRemove} />
    </div>
  );
}

export function CertificateSection({ form, change }: SectionProps): ReactElement {
  if (!usesTls(form))
    return (
      <p className="quiet">
        {form.protocol === 'dsml'
          ? 'Certificates are for an https:// URL. Give one under General.'
          : 'Certificates are for StartTLS and LDAPS. Choose one under General.'}
      </p>
    );
  const { client } = form;
  const pins = Object.entries(form.pins ?? {});
  return (
    <>
      <FileField
        label="Trusted authority"
        noun="CA file"
        file={form.ca}
        without="Those that this computer trusts"
        choose={chooseCa}
        onChange={(ca) => change({ ca })}
      />
      {pins.map(([address, fingerprint]) => (
        <Pin
          key={address}
          subject={address}
          fingerprint={fingerprint}
          onRemove={() => change({ pins: Object.fromEntries(pins.filter(([other]) => other !== address)) })}
        />
      ))}
      {pins.length === 0 && (
        <p className="small quiet">
          If no authority vouches for the server, lkup shows its certificate and offers to pin it.
        </p>
      )}
      <hr />
      <FileField
        label="Client certificate"
        noun="certificate"
        file={client.certificate}
        without="None"
        choose={chooseKeyFile}
        onChange={(certificate) => change({ client: certificate ? { ...client, certificate } : {} })}
      />
      {client.certificate && (
        <FileField
          label="Private key"
          noun="key"
          file={client.key}
          without="In the same file"
          choose={chooseKeyFile}
          onChange={(key) => change({ client: { ...client, key } })}
        />
      )}
      <p className="small quiet">
        PEM or PKCS #12. The files stay where they are, and lkup asks for a passphrase each time you connect.
      </p>
    </>
  );
}

function TunnelFields({ form: { tunnel, hostKeys }, change }: SectionProps): ReactElement {
  const jumpHost = typedJumpHost(tunnel);
  const hostKey = hostKeys[jumpHost];
  const set = (part: Partial<typeof tunnel>): void => change({ tunnel: { ...tunnel, ...part } });
  return (
    <>
      <div className="columns tunnel">
        <TextField
          label="SSH host"
          placeholder="jump.example.com:22"
          value={tunnel.host}
          onChange={(host) => set({ host })}
        />
        <TextField label="SSH user" value={tunnel.user} onChange={(user) => set({ user })} />
        <Choice
          label="SSH sign-in"
          options={TUNNEL_METHODS}
          value={tunnel.method}
          onChange={(method) => set({ method })}
        />
      </div>
      {tunnel.method === 'key' && (
        <FileField
          label="SSH key"
          noun="key"
          file={tunnel.key}
          without="None yet"
          choose={chooseKeyFile}
          onChange={(key) => set({ key })}
        />
      )}
      {hostKey && (
        <Pin
          subject="the SSH host"
          fingerprint={hostKey}
          onRemove={() => change({ hostKeys: { ...hostKeys, [jumpHost]: undefined } })}
        />
      )}
      <p className="small quiet">The SSH host makes the connection, so "localhost" under General means that host.</p>
    </>
  );
}

export function NetworkSection({ form, change }: SectionProps): ReactElement {
  const seconds = (key: keyof ProfileForm['seconds'], label: string, usual: string): ReactElement => (
    <TextField
      label={`${label} (s)`}
      inputMode="decimal"
      placeholder={usual}
      value={form.seconds[key]}
      onChange={(text) => change({ seconds: { ...form.seconds, [key]: text } })}
    />
  );
  return (
    <>
      <TextField
        label="Further hosts"
        placeholder={
          form.protocol === 'dsml' ? 'https://gateway2.example.com/dsml' : 'ldap2.example.com, ldap3.example.com:1389'
        }
        hint="Tried in order when the first cannot be reached."
        value={form.furtherHosts}
        onChange={(furtherHosts) => change({ furtherHosts })}
      />
      <div className="columns">
        {seconds('connectTimeoutMs', 'Connect time-out', '15')}
        {seconds('stallTimeoutMs', 'Answer time-out', '120')}
        {form.protocol === 'ldap' && seconds('keepAliveMs', 'Keep-alive', 'Off')}
      </div>
      <hr />
      <Checkbox checked={form.hasTunnel} onChange={(hasTunnel) => change({ hasTunnel })}>
        Connect through an SSH tunnel
      </Checkbox>
      {form.hasTunnel && <TunnelFields form={form} change={change} />}
    </>
  );
}

export function OptionSection({ form, change }: SectionProps): ReactElement {
  const { sasl, method } = form;
  const isLdap = form.protocol === 'ldap';
  const option = (
    key: 'isReadOnly' | 'isProduction' | 'forgetsHashes' | 'avoidsTransactions',
    label: string,
  ): ReactElement => (
    <Checkbox checked={!!form[key]} onChange={(checked) => change({ [key]: checked })}>
      {label}
    </Checkbox>
  );
  return (
    <>
      <div className="profile-options">
        {option('isReadOnly', 'Read-only')}
        {option('isProduction', 'Production')}
        {option('forgetsHashes', 'No password hashes in history')}
        {isLdap && option('avoidsTransactions', 'No transactions')}
      </div>
      <div className={isLdap ? 'columns base' : undefined}>
        <TextField
          label="Search attributes"
          value={form.searchAttributes}
          onChange={(searchAttributes) => change({ searchAttributes })}
        />
        {isLdap && (
          <Choice
            label="LDAP version"
            options={['3', '2']}
            value={`${form.version}`}
            onChange={(text) => change({ version: text === '2' ? 2 : 3 })}
          />
        )}
      </div>
      <hr />
      <TextField
        label="Act as"
        placeholder="A DN or user name"
        hint="Proxied authorization: each operation is carried out with that identity's rights."
        value={form.proxyAs}
        onChange={(proxyAs) => change({ proxyAs })}
      />
      {isLdap && method !== 'simple' && (
        <div className="columns">
          <TextField
            label="SASL authorization identity"
            placeholder="Your own"
            value={sasl.authorizationId}
            onChange={(authorizationId) => change({ sasl: { ...sasl, authorizationId } })}
          />
          {method === 'DIGEST-MD5' && (
            <TextField
              label="SASL realm"
              placeholder="The server's"
              value={sasl.realm}
              onChange={(realm) => change({ sasl: { ...sasl, realm } })}
            />
          )}
        </div>
      )}
    </>
  );
}
