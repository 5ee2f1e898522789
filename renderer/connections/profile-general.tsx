import type { ReactElement, ReactNode } from 'react';
import { DEFAULT_PORTS } from '../../shared/ldap/url.ts';
import { Choice, TextField } from '../ui/fields.tsx';
import { LDAP_ENCRYPTIONS } from './encryption.ts';
import { type ProfileForm, type SectionProps, schemeOf, withHostSplit } from './profile-form.ts';

type Props = SectionProps & { password: ReactNode };

const PROTOCOLS = { ldap: 'LDAP', dsml: 'DSML gateway' };

const METHODS: Record<ProfileForm['method'], string> = {
  simple: 'Simple bind',
  'SCRAM-SHA-256': 'SCRAM-SHA-256',
  'DIGEST-MD5': 'DIGEST-MD5',
  PLAIN: 'PLAIN',
  EXTERNAL: 'EXTERNAL',
  GSSAPI: 'Kerberos',
};

function Account({ form, change }: SectionProps): ReactElement {
  const { method, sasl } = form;
  if (method === 'simple') {
    return (
      <TextField
        label="Bind DN"
        placeholder="Empty for anonymous access"
        hint="Active Directory also takes user@domain and DOMAIN\user."
        value={form.bindDn}
        onChange={(bindDn) => change({ bindDn })}
      />
    );
  }
  if (method === 'EXTERNAL')
    return (
      <p className="quiet beside-field">
        The server knows you by your client certificate, or on a local socket by your account.
      </p>
    );
  const kerberos = {
    label: 'Principal',
    placeholder: 'That of your current ticket',
    hint: 'Get a ticket with kinit first.',
  };
  return (
    <TextField
      label="User name"
      {...(method === 'GSSAPI' && kerberos)}
      value={sasl.user}
      onChange={(user) => change({ sasl: { ...sasl, user } })}
    />
  );
}

function LdapFields({ form, change, password }: Props): ReactElement {
  const isSocket = form.encryption === 'ldapi';
  return (
    <>
      <div className={isSocket ? 'columns base' : 'columns address'}>
        <TextField
          label={isSocket ? 'Socket' : 'Host'}
          placeholder={isSocket ? "OpenLDAP's usual one" : 'ldap.example.com'}
          value={form.host}
          onChange={(host) => change({ host })}
          onBlur={() => change(withHostSplit(form))}
        />
        {!isSocket && (
          <TextField
            label="Port"
            inputMode="numeric"
            placeholder={`${DEFAULT_PORTS[schemeOf(form)]}`}
            value={form.port}
            onChange={(port) => change({ port })}
          />
        )}
        <Choice
          label="Encryption"
          options={LDAP_ENCRYPTIONS}
          value={form.encryption}
          onChange={(encryption) => change({ encryption })}
        />
      </div>
      <div className="columns base">
        <Account form={form} change={change} />
        <Choice label="Sign in with" options={METHODS} value={form.method} onChange={(method) => change({ method })} />
      </div>
      {form.method !== 'EXTERNAL' && form.method !== 'GSSAPI' && password}
    </>
  );
}

function GatewayFields({ form, change, password }: Props): ReactElement {
  return (
    <>
      <TextField
        label="Gateway URL"
        placeholder="https://gateway.example.com/dsml"
        value={form.gatewayUrl}
        onChange={(gatewayUrl) => change({ gatewayUrl })}
      />
      <TextField
        label="Bind DN"
        placeholder="Empty for anonymous access"
        hint="Sent with HTTP Basic. Some gateways take a user name instead."
        value={form.bindDn}
        onChange={(bindDn) => change({ bindDn })}
      />
      {password}
    </>
  );
}

export function GeneralSection({ form, change, password }: Props): ReactElement {
  const Fields = form.protocol === 'dsml' ? GatewayFields : LdapFields;
  return (
    <>
      <div className="columns base">
        <TextField
          label="Name"
          autoFocus
          placeholder={form.host || 'Staging'}
          value={form.name}
          onChange={(name) => change({ name })}
        />
        <Choice
          label="Protocol"
          options={PROTOCOLS}
          value={form.protocol}
          onChange={(protocol) => change({ protocol })}
        />
      </div>
      <Fields form={form} change={change} password={password} />
      <TextField
        label="Base DN"
        placeholder="The server's naming contexts"
        value={form.base}
        onChange={(base) => change({ base })}
      />
    </>
  );
}
