import './accounts.css';
import { Ban, CalendarX, CircleCheck, KeyRound, Lock, type LucideIcon } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import type { AccountAction, Condition } from '../../shared/accounts/account-state.ts';
import type { AccountView } from '../../shared/api/accounts.ts';
import { api } from '../app/client.ts';
import { askForPassword, askToVerify } from '../app/dialogs.ts';
import { useEntryModel } from '../entry/entry-store.ts';
import { Button, LinkButton } from '../ui/button.tsx';
import { formatClock } from '../ui/clock.ts';
import { Spinner } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { formatMoment } from '../values/moment-format.ts';
import { ACTION_LABELS } from './action-dialog.tsx';

const LOOKS: Record<Condition['kind'] | 'enabled', [label: string, icon: LucideIcon, tone: string]> = {
  enabled: ['Enabled', CircleCheck, 'good'],
  disabled: ['Disabled', Ban, 'bad'],
  locked: ['Locked', Lock, 'bad'],
  expired: ['Expired', CalendarX, 'bad'],
  'password-expired': ['Password expired', KeyRound, 'caution'],
  'must-change': ['Must change password', KeyRound, 'caution'],
};

interface ChipProps {
  kind: keyof typeof LOOKS;
  /** What the staged changes do to it. */
  fate?: 'ends' | 'begins';
  detail?: string;
}

function StateChip({ kind, fate, detail }: ChipProps): ReactElement {
  const [label, Icon, tone] = LOOKS[kind];
  return (
    <li>
      <span className={`chip condition ${tone} ${fate ? 'staged' : ''}`}>
        <Icon />
        {fate === 'ends' ? <del>{label}</del> : label}
      </span>{' '}
      {(fate || detail) && <span className="small quiet">{fate ? `${fate} when applied` : detail}</span>}
    </li>
  );
}

function detailOf({ since, until, note }: Condition): string {
  const isSameDay = since && until && new Date(since).toDateString() === new Date(until).toDateString();
  const end = until && `until ${isSameDay ? formatClock(until) : formatMoment(until)}`;
  return [since && `since ${formatMoment(since)}`, end, note].filter(Boolean).join(', ');
}

function State({ view }: { view: AccountView }): ReactElement {
  const { conditions, staged, isComplete, expires, passwordExpires, remarks } = view;
  const kinds = conditions.map(({ kind }) => kind);
  const notes = [
    ...(expires ? [`Expires ${formatMoment(expires)}`] : []),
    ...(passwordExpires ? [`Password expires ${formatMoment(passwordExpires)}`] : []),
    ...remarks,
  ];
  return (
    <ul className="account-state grow" aria-label="Account state">
      {isComplete && kinds.length === 0 && <StateChip kind="enabled" />}
      {conditions.map((each) => (
        <StateChip
          key={each.kind}
          kind={each.kind}
          fate={staged.includes(each.kind) ? undefined : 'ends'}
          detail={detailOf(each)}
        />
      ))}
      {staged.map((kind) => !kinds.includes(kind) && <StateChip key={kind} kind={kind} fate="begins" />)}
      {notes.map((note) => (
        <li key={note} className="small quiet" title={note}>
          <span className="clip">{note}</span>
        </li>
      ))}
    </ul>
  );
}

export function AccountBar(): ReactElement {
  const entry = useEntryModel();
  const { connectionId, dn, isLocked } = entry;
  // A new model comes with every refresh, write and staged change.
  const loaded = useLoaded(
    useCallback(() => api.accountState({ connectionId: entry.connectionId, dn: entry.dn }), [entry]),
  );
  const { value: view, problem } = loaded;
  const selection = { dns: [dn] };
  const stage = (action: AccountAction): void =>
    void attempt(() => api.stageAccountAction({ connectionId, selection, action }));
  return (
    <section className="toolbar account-bar" aria-label="Account" aria-busy={!view && !problem}>
      {problem ? (
        <p className="grow small bad" role="status">
          The account's state could not be read. {problem.message}{' '}
          <LinkButton onPress={() => loaded.reload()}>Read it again</LinkButton>
        </p>
      ) : view ? (
        <State view={view} />
      ) : (
        <span className="line grow quiet when-slow">
          <Spinner />
        </span>
      )}
      {!isLocked &&
        !problem &&
        view?.actions.map((action) => (
          // Enable takes the place of Disable, and keeps the focus.
          <Button key={`${action === 'unlock'}`} onPress={() => stage(action)}>
            {ACTION_LABELS[action]}
          </Button>
        ))}
      <Button onPress={() => void askToVerify(connectionId, dn)}>Verify password</Button>
      <Button icon={KeyRound} isDisabled={isLocked} onPress={() => void askForPassword(connectionId, selection)}>
        Reset password
      </Button>
    </section>
  );
}
