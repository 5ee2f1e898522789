import { type Problem, toProblem } from '../../shared/problem.ts';
import type { DirectoryObserver, Operation } from './open-directory.ts';

/** Runs an operation and tells the observer how it ended. */
export async function observed<Result>(
  observer: DirectoryObserver,
  operation: Operation,
  run: () => Promise<Result>,
  problemIn?: (result: Result) => Problem | undefined,
): Promise<Result> {
  const ended = observer.began?.(operation);
  try {
    const result = await run();
    ended?.(problemIn?.(result));
    return result;
  } catch (error) {
    ended?.(toProblem(error));
    throw error;
  }
}
