import { type ReactElement, useState } from 'react';
import type { Credentials, SignInResult } from '../../shared/api/connections.ts';
import { accountOf, needsPassword, urlsOf } from '../../shared/api/identity.ts';
import { isGatewayProfile, type Profile } from '../../shared/api/profiles.ts';
import type { TrustAnswer } from '../../shared/api/trust.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { formatAddress, parseServerUrl } from '../../shared/ldap/url.ts';
import { hasResultCode, LkupError, type Problem, toProblem } from '../../shared/problem.ts';
import { askForTrust } from '../app/dialogs.ts';
import { confirm, Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, TextField } from '../ui/fields.tsx';
import { ProblemNotice } from '../ui/notice.tsx';

export interface SignInOptions {
  password?: string;
  canRemember?: boolean;
  /** Nothing more is asked once it is aborted. */
  cancelled?: AbortSignal;
  onTrusted?(answer: TrustAnswer): void;
}

interface SecretProps {
  title: string;
  label: string;
  owner: string;
  canRemember?: boolean;
  /** Why the one that was tried before did not do. */
  problem?: Problem;
  submit(secret: string, remember: boolean): Promise<void>;
}

function SecretDialog({ title, label, owner, canRemember, problem, submit }: SecretProps): ReactElement {
  const [secret, setSecret] = useState('');
  const [remember, setRemember] = useState(false);
  return (
    <Dialog title={title} submit={{ label: 'Sign in', run: () => submit(secret, remember) }}>
      {secret === '' && <ProblemNotice problem={problem} />}
      <TextField label={label} type="password" autoFocus hint={`For ${owner}`} value={secret} onChange={setSecret} />
      {canRemember && (
        <Checkbox checked={remember} onChange={setRemember}>
          Keep it in the keychain
        </Checkbox>
      )}
    </Dialog>
  );
}

function agreesToClearText(profile: Profile): Promise<boolean> {
  const hosts = urlsOf(profile).map((url) => formatAddress(parseServerUrl(url)));
  return confirm({
    title: 'Send the password in clear?',
    body: `The connection ${profile.tunnel ? `from ${profile.tunnel.host} ` : ''}to ${hosts.join(' or ')} is not encrypted. Anyone on the network path can read the password. To prevent that, edit the server and ${isGatewayProfile(profile) ? 'give an https:// URL' : 'choose StartTLS or LDAPS'}.`,
    yes: 'Send in clear',
    isDanger: true,
  });
}

/** Calls `signIn`, and asks the user whatever it needs. Undefined if the user gives up. */
export async function signInAsking<Done>(
  profile: Profile,
  signIn: (credentials: Credentials) => Promise<SignInResult<Done>>,
  { password, canRemember, cancelled, onTrusted }: SignInOptions,
): Promise<Done | undefined> {
  type Outcome = SignInResult<Done> & { problem?: Problem };
  const given: Credentials = { password };
  const isPasswordAsked = password === undefined;
  const attempt = (): Promise<Outcome> =>
    signIn(given).catch((error) => {
      // One that the caller gave is corrected where it was typed.
      if (!isPasswordAsked || !needsPassword(profile) || !hasResultCode(error, ResultCode.invalidCredentials))
        throw error;
      return { kind: 'needs-password', problem: toProblem(error) };
    });

  /** The dialog stays open, with what was typed, until this secret is no longer what is wrong. */
  const askSecret = (
    secret: 'password' | 'keyPassphrase' | 'tunnelSecret',
    props: Omit<SecretProps, 'title' | 'submit'>,
  ): Promise<Outcome | undefined> =>
    showDialog<Outcome>((close) => {
      const submit = async (text: string, remember: boolean): Promise<void> => {
        Object.assign(given, { [secret]: text }, secret === 'password' && { remember });
        const next = await attempt();
        const asksFor = next.kind === 'needs-secret' ? next.secret : next.kind === 'needs-password' && 'password';
        if (asksFor === secret && next.problem) throw new LkupError(next.problem);
        close(next);
      };
      return <SecretDialog title={`Sign in to ${profile.name}`} {...props} submit={submit} />;
    });

  const answer = async (question: Exclude<Outcome, { kind: 'done' }>): Promise<Outcome | undefined> => {
    switch (question.kind) {
      case 'needs-password':
        return askSecret('password', {
          label: 'Password',
          owner: accountOf(profile),
          canRemember,
          problem: question.problem,
        });
      case 'needs-secret':
        return askSecret(question.secret, {
          ...question,
          label: question.secret === 'tunnelSecret' ? `SSH ${question.label.toLowerCase()}` : question.label,
        });
      case 'needs-clear-text-consent':
        given.allowClearText = await agreesToClearText(profile);
        return given.allowClearText ? attempt() : undefined;
      case 'needs-trust': {
        const trusted = await askForTrust(question);
        if (!trusted) return undefined;
        given.trusted = [...(given.trusted ?? []), trusted];
        onTrusted?.(trusted);
        return attempt();
      }
    }
  };

  let outcome: Outcome | undefined = await attempt();
  while (outcome && outcome.kind !== 'done') outcome = cancelled?.aborted ? undefined : await answer(outcome);
  return outcome?.value;
}
