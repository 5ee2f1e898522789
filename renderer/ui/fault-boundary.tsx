import type { ReactElement, ReactNode } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import { toProblem } from '../../shared/problem.ts';
import { Button } from './button.tsx';
import { Placeholder, ProblemNotice } from './notice.tsx';

const ADVICE = 'Reloading keeps staged changes, but not LDIF drafts and comparisons.';

/** Only a reload helps with code that failed to load, as `lazy` remembers the failure. */
function Fault({ error }: FallbackProps): ReactElement {
  return (
    <Placeholder>
      <ProblemNotice lead="This cannot be shown." problem={{ ...toProblem(error), advice: ADVICE }} />
      <Button onPress={() => location.reload()}>Reload the window</Button>
    </Placeholder>
  );
}

/** Without one, an error in rendering blanks the whole window. A new `subject` gets a new try. */
export function FaultBoundary({ subject, children }: { subject?: string; children: ReactNode }): ReactElement {
  return (
    <ErrorBoundary FallbackComponent={Fault} resetKeys={[subject]} onError={(error) => reportError(error)}>
      {children}
    </ErrorBoundary>
  );
}
