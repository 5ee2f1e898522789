import { X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Profile } from '../../shared/api/profiles.ts';
import { certificatesAsPem } from '../../shared/formats/pem.ts';
import { DEFAULT_PORTS } from '../../shared/ldap/url.ts';
import { api } from '../app/client.ts';
import { pickFile } from '../app/files.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, Choice, TextField } from '../ui/fields.tsx';
import { Notice, ProblemNotice } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';
import { connect, disconnect } from './connection-actions.tsx';
import { findConnection, loadProfiles, useConnections } from './connection-store.ts';
import { ENCRYPTIONS } from './encryption.ts';
import { fromForm, type ProfileForm, schemeOf, toForm, withHostSplit } from './profile-form.ts';
import { signInAsking } from './sign-in.tsx';

function CaFileField({ ca, onChange }: { ca: Profile['ca']; onChange(ca: Profile['ca']): void }): ReactElement {
  const action = useAction();
  const choose = async (): Promise<void> => {
    const file = await pickFile();
    if (file) onChange({ name: file.name, pem: certificatesAsPem(file.name, file.content) });
  };
  return (
    <div className="field">
      <span className="field-label">Trusted authority</span>
      <div className="line">
        <span className="grow clip quiet">{ca?.name ?? 'The well-known public authorities'}</span>
        {ca && <IconButton icon={X} label="Remove the CA file" onPress={() => onChange(undefined)} />}
        <Button onPress={() => void action.run(choose)}>Choose a CA file…</Button>
      </div>
      <ProblemNotice problem={action.problem} />
    </div>
  );
}

function ProfileDialog({
  initial,
  title,
  onConnected,
}: {
  initial?: Profile;
  title: string;
  onConnected(): void;
}): ReactElement {
  const saved = useConnections((state) => state.saved);
  const [form, setForm] = useState(() => toForm(initial));
  const hasPassword = saved?.profiles.some((each) => each.profile.id === form.id && each.hasPassword) ?? false;
  const [cancelled] = useState(() => new AbortController());
  const [password, setPassword] = useState('');
  const [keepsPassword, setKeepsPassword] = useState(hasPassword);
  const [tested, setTested] = useState<{ form: ProfileForm; contexts: string[] }>();
  const change = (part: Partial<ProfileForm>): void => setForm({ ...form, ...part });
  // The settings on show must be those in force, so an open server is saved only together with reconnecting.
  const isOpen = !!findConnection(form.id);
  const option = (
    key: 'isReadOnly' | 'isProduction' | 'forgetsHashes' | 'avoidsTransactions',
    label: string,
  ): ReactElement => (
    <Checkbox checked={!!form[key]} onChange={(checked) => change({ [key]: checked })}>
      {label}
    </Checkbox>
  );
  const typedPassword = (form.bindDn.trim() && password) || undefined;

  const test = async (): Promise<void> => {
    setTested(undefined);
    const profile = fromForm(form);
    const result = await signInAsking(profile, (given) => api.testProfile({ profile, ...given }), {
      password: typedPassword,
    });
    if (result) setTested({ form, contexts: result.namingContexts });
  };
  const save = async (): Promise<Profile> => {
    const profile = fromForm(form);
    await api.saveProfile({ profile, password: keepsPassword ? typedPassword : null });
    await loadProfiles();
    return profile;
  };
  const saveAndConnect = async (): Promise<boolean> => {
    const profile = await save();
    let isConnected = false;
    try {
      isConnected = await connect(profile, typedPassword, cancelled.signal);
    } finally {
      if (isOpen && !isConnected) await disconnect(profile.id);
    }
    if (isConnected) onConnected();
    return false;
  };

  return (
    <Dialog
      title={title}
      onAbandon={() => cancelled.abort()}
      submit={{ label: isOpen ? 'Save and reconnect' : 'Save and connect', run: saveAndConnect }}
      extras={(action, close) => (
        <>
          <Button onPress={() => void action.run(test)}>Test</Button>
          {!isOpen && <Button onPress={() => void action.run(() => save().then(close))}>Save</Button>}
        </>
      )}
    >
      <TextField
        label="Name"
        autoFocus
        placeholder={form.host || 'Staging'}
        value={form.name}
        onChange={(name) => change({ name })}
      />
      <div className="columns address">
        <TextField
          label="Host"
          placeholder="ldap.example.com"
          value={form.host}
          onChange={(host) => change({ host })}
          onBlur={() => setForm(withHostSplit)}
        />
        <TextField
          label="Port"
          inputMode="numeric"
          placeholder={`${DEFAULT_PORTS[schemeOf(form)]}`}
          value={form.port}
          onChange={(port) => change({ port })}
        />
        <Choice
          label="Encryption"
          options={ENCRYPTIONS}
          value={form.encryption}
          onChange={(encryption) => change({ encryption })}
        />
      </div>
      {form.encryption !== 'none' && <CaFileField ca={form.ca} onChange={(ca) => change({ ca })} />}
      <TextField
        label="Bind DN"
        placeholder="Empty for anonymous access"
        value={form.bindDn}
        onChange={(bindDn) => change({ bindDn })}
      />
      <TextField
        label="Password"
        type="password"
        disabled={!form.bindDn.trim()}
        placeholder={hasPassword && keepsPassword ? 'Kept in the keychain' : undefined}
        hint={saved?.hasKeychain ? undefined : 'Never saved, as there is no keychain here. lkup asks when it needs it.'}
        value={password}
        onChange={(text) => {
          setPassword(text);
          setTested(undefined);
        }}
      />
      {saved?.hasKeychain && (
        <Checkbox checked={keepsPassword} onChange={setKeepsPassword}>
          Keep the password in the keychain
        </Checkbox>
      )}
      <div className="columns base">
        <TextField
          label="Base DN"
          placeholder="The server's naming contexts"
          value={form.base}
          onChange={(base) => change({ base })}
        />
        <Choice
          label="LDAP version"
          options={['3', '2']}
          value={`${form.version}`}
          onChange={(text) => change({ version: text === '2' ? 2 : 3 })}
        />
      </div>
      <TextField
        label="Search attributes"
        value={form.searchAttributes}
        onChange={(searchAttributes) => change({ searchAttributes })}
      />
      <div className="profile-options">
        {option('isReadOnly', 'Read-only')}
        {option('isProduction', 'Production')}
        {option('forgetsHashes', 'No password hashes in history')}
        {option('avoidsTransactions', 'No transactions')}
      </div>
      {tested?.form === form && (
        <Notice tone="success">
          The connection works.{' '}
          {tested.contexts.length > 0 ? `The server holds ${tested.contexts.join('; ')}.` : 'The server names no base.'}
        </Notice>
      )}
    </Dialog>
  );
}

/** True if it ended in a connection. */
export async function editProfile(
  initial?: Profile,
  title = initial ? `Edit ${initial.name}` : 'Add a server',
): Promise<boolean> {
  return !!(await showDialog<boolean>((close) => (
    <ProfileDialog initial={initial} title={title} onConnected={() => close(true)} />
  )));
}
