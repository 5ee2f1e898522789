import { CircleAlert, CircleCheck, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Problem } from '../../shared/problem.ts';
import { Button } from './button.tsx';

const ICONS = { error: CircleAlert, warning: TriangleAlert, success: CircleCheck };

interface NoticeProps {
  tone: keyof typeof ICONS;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, action, children }: NoticeProps): ReactElement {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon />
      <div className="grow">{children}</div>
      {action}
    </div>
  );
}

interface ProblemProps {
  problem: Problem | undefined;
  tone?: NoticeProps['tone'];
  lead?: string;
  /** The text that the problem's position points into. */
  source?: string;
}

export function ProblemNotice({ problem, tone = 'error', lead, source }: ProblemProps): ReactElement | null {
  if (!problem) return null;
  const { message, serverMessage, matchedDn, advice, position } = problem;
  return (
    <Notice tone={tone}>
      <p>
        {lead && <strong>{lead} </strong>}
        {message}
      </p>
      {source !== undefined && position !== undefined && (
        <p className="mono">
          {source.slice(0, position)}
          <mark>{source[position] ?? '\u00a0'}</mark>
          {source.slice(position + 1)}
        </p>
      )}
      {serverMessage && <p>The server said: “{serverMessage}”</p>}
      {matchedDn && <p>The nearest entry that exists is {matchedDn}.</p>}
      {advice && <p className="quiet">{advice}</p>}
    </Notice>
  );
}

export function Placeholder({ icon: Icon, children }: { icon?: LucideIcon; children: ReactNode }): ReactElement {
  return (
    <div className="placeholder">
      {Icon && <Icon />}
      {children}
    </div>
  );
}

export const Spinner = (): ReactElement => (
  <LoaderCircle className="spin" aria-label="Loading" role="img" aria-hidden={false} />
);

/** What a view shows until it has something to show. */
export function Pending({ problem, retry }: { problem?: Problem; retry?(): void }): ReactElement {
  return (
    <Placeholder>
      {problem ? <ProblemNotice problem={problem} /> : <Spinner />}
      {problem && retry && <Button onPress={retry}>Try again</Button>}
    </Placeholder>
  );
}
