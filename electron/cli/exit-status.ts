import { describeProblem, type Problem } from '../../shared/problem.ts';

export const Exit = { done: 0, different: 1, badInput: 2, refused: 3, incomplete: 4 } as const;

const exitStatusOf = ({ kind }: Problem): number =>
  kind === 'input' || kind === 'storage' ? Exit.badInput : Exit.refused;

/** Text from a server must not be able to drive the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\ufffd');

export function tell(message: string): void {
  // On a terminal, a progress line may be in the way.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}lkup: ${printable(message)}\n`);
}

export function fail(problem: Problem): number {
  tell(describeProblem(problem));
  return exitStatusOf(problem);
}
