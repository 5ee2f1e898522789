/** An error as plain data, so that it crosses from the main process to the window unchanged. */
export interface Problem {
  kind: 'input' | 'connection' | 'server' | 'conflict' | 'storage' | 'internal';
  /** The cause. */
  message: string;
  /** The next step. */
  advice?: string;
  resultCode?: number;
  serverMessage?: string;
  matchedDn?: string;
  /** The URLs at which another server has the entry. */
  referrals?: string[];
  /** Where in the user's text the fault is, counted from 0. */
  position?: number;
  /** The line of a file that is at fault. */
  line?: number;
}

export class LkupError extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.message);
    this.problem = problem;
  }
}

export function inputError(message: string, advice?: string): LkupError {
  return new LkupError({ kind: 'input', message, advice });
}

export function syntaxError(subject: string, cause: string, position: number, advice: string): LkupError {
  const message = `The ${subject} is not valid at character ${position + 1}: ${cause}.`;
  return new LkupError({ kind: 'input', message, advice, position });
}

/** How browsers and Vite say it. Most go on to name the URL, which holds browser mode's token. */
const CODE_NOT_LOADED = /dynamically imported module|^Importing a module script failed|^Unable to preload CSS/;

export function toProblem(error: unknown): Problem {
  if (error instanceof LkupError) return error.problem;
  if (error instanceof Error && CODE_NOT_LOADED.test(error.message)) {
    const advice = 'Check that lkup is still running, then reload the page.';
    return { kind: 'internal', message: 'A part of lkup could not be loaded.', advice };
  }
  return {
    kind: 'internal',
    message: `Unexpected error: ${error instanceof Error ? error.message : String(error)}`,
    advice: 'This is a fault in lkup. Please report it.',
  };
}

/** The problem that `action` throws, if any. */
export function problemOf(action: () => unknown): Problem | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    return toProblem(error);
  }
}

export function hasResultCode(error: unknown, ...codes: number[]): boolean {
  return error instanceof LkupError && codes.includes(error.problem.resultCode ?? -1);
}

export function describeProblem(problem: Problem): string {
  return [
    problem.message,
    problem.serverMessage && `The server said: "${problem.serverMessage}".`,
    problem.matchedDn && `The nearest entry that exists is ${problem.matchedDn}.`,
    problem.advice,
  ]
    .filter(Boolean)
    .join(' ');
}
