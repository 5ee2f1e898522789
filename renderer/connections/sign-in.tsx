import { type ReactElement, useState } from 'react';
import type { SignInResult } from '../../shared/api/connections.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { formatAddress, parseLdapUrl } from '../../shared/ldap/url.ts';
import { hasResultCode, type Problem, toProblem } from '../../shared/problem.ts';
import { confirm, Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, TextField } from '../ui/fields.tsx';
import { ProblemNotice } from '../ui/notice.tsx';

export interface Credentials {
  password?: string;
  allowClearText?: boolean;
  remember?: boolean;
}

interface PasswordProps {
  profile: Profile;
  canRemember: boolean;
  /** Why the password that was kept did not do. */
  problem?: Problem;
  submit(password: string, remember: boolean): Promise<void>;
}

function PasswordDialog({ profile, canRemember, problem, submit }: PasswordProps): ReactElement {
  const [password, setPassword] = useState('');
  const [remember, setRemember] = useState(false);
  return (
    <Dialog title={`Sign in to ${profile.name}`} submit={{ label: 'Sign in', run: () => submit(password, remember) }}>
      {password === '' && <ProblemNotice problem={problem} />}
      <TextField
        label="Password"
        type="password"
        autoFocus
        hint={`For ${profile.bindDn}`}
        value={password}
        onChange={setPassword}
      />
      {canRemember && (
        <Checkbox checked={remember} onChange={setRemember}>
          Keep it in the keychain
        </Checkbox>
      )}
    </Dialog>
  );
}

const agreesToClearText = (profile: Profile): Promise<boolean> =>
  confirm({
    title: 'Send the password in clear?',
    body: `The connection to ${formatAddress(parseLdapUrl(profile.url))} is not encrypted. Anyone on the network path can read the password. To prevent that, edit the server and choose StartTLS or LDAPS.`,
    yes: 'Send in clear',
    isDanger: true,
  });

/** Calls `signIn`, and asks the user whatever it needs. Undefined if the user gives up. */
export async function signInAsking<Done>(
  profile: Profile,
  signIn: (credentials: Credentials) => Promise<SignInResult<Done>>,
  { canRemember = false, ...given }: Credentials & { canRemember?: boolean },
): Promise<Done | undefined> {
  let problem: Problem | undefined;
  const result = await signIn(given).catch((error): SignInResult<Done> => {
    if (given.password !== undefined || !profile.bindDn || !hasResultCode(error, ResultCode.invalidCredentials))
      throw error;
    problem = toProblem(error);
    return { kind: 'needs-password' };
  });
  if (result.kind === 'done') return result.value;
  if (result.kind === 'needs-clear-text-consent') {
    if (!(await agreesToClearText(profile))) return undefined;
    return signInAsking(profile, signIn, { ...given, canRemember, allowClearText: true });
  }
  return showDialog<Done | undefined>((close) => (
    <PasswordDialog
      profile={profile}
      canRemember={canRemember}
      problem={problem}
      submit={async (password, remember) =>
        close(await signInAsking(profile, signIn, { ...given, password, remember }))
      }
    />
  ));
}
