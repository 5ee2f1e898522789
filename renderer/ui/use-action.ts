import { useState } from 'react';
import { type Problem, toProblem } from '../../shared/problem.ts';

export interface Action {
  isBusy: boolean;
  problem: Problem | undefined;
  run(work: () => unknown): Promise<void>;
  clear(): void;
}

/** Work that a user starts, with its error kept for showing where it happened. */
export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; problem?: Problem }>({ isBusy: false });
  return {
    isBusy: state.isBusy,
    problem: state.problem,
    clear: () => setState(({ isBusy }) => ({ isBusy })),
    run: async (work) => {
      setState({ isBusy: true });
      try {
        await work();
        setState({ isBusy: false });
      } catch (error) {
        setState({ isBusy: false, problem: toProblem(error) });
      }
    },
  };
}
