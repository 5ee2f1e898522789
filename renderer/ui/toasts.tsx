import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { type Problem, toProblem } from '../../shared/problem.ts';
import { IconButton } from './button.tsx';
import { ProblemNotice } from './notice.tsx';

const useToasts = create<{ message?: string; problem?: Problem }>(() => ({}));
let timer: number | undefined;

export function announce(message: string): void {
  useToasts.setState({ message });
  clearTimeout(timer);
  timer = window.setTimeout(() => useToasts.setState({ message: undefined }), 3000);
}

/** For an action that has no place of its own to show an error. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    useToasts.setState({ problem: toProblem(error) });
  }
}

export function Toasts(): ReactElement {
  const { message, problem } = useToasts();
  return (
    <div className="toasts" aria-live="polite" data-react-aria-top-layer>
      {problem && (
        <div className="toast line">
          <div className="grow">
            <ProblemNotice problem={problem} />
          </div>
          <IconButton icon={X} label="Dismiss" onPress={() => useToasts.setState({ problem: undefined })} />
        </div>
      )}
      {message && <div className="toast">{message}</div>}
    </div>
  );
}
