import { useCallback, useEffect, useRef, useState } from 'react';
import { type Problem, toProblem } from '../../shared/problem.ts';

export interface Loaded<Value> {
  /** The last value that came. It stays while the next loads, and after an error. */
  value?: Value;
  problem?: Problem;
  reload(load?: () => Promise<Value>): void;
}

/** Runs `load` whenever it changes, so give it through useCallback. Only the latest answer counts. */
export function useLoaded<Value>(load: () => Promise<Value>): Loaded<Value> {
  const [state, setState] = useState<{ value?: Value; problem?: Problem }>({});
  const latest = useRef(0);
  const reload = useCallback(
    (once = load): void => {
      const run = ++latest.current;
      once().then(
        (value) => run === latest.current && setState({ value }),
        (error) => run === latest.current && setState(({ value }) => ({ value, problem: toProblem(error) })),
      );
    },
    [load],
  );
  useEffect(() => reload(), [reload]);
  return { ...state, reload };
}
