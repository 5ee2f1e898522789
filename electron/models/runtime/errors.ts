/** A fault that the model itself found. What the server refuses comes as ldapts' `ResultCodeError`. */
export class ModelError extends Error {
  override name = 'ModelError';
}

/** The entry breaks a rule of its type, and is not written. */
export class ValidationError extends ModelError {
  override name = 'ValidationError';
  readonly problems: string[];

  constructor(typeName: string, problems: string[]) {
    super(`This ${typeName} is not valid. ${problems.join(' ')}`);
    this.problems = problems;
  }
}

/** The connection has ended. A write that was under way may or may not have been made. */
export class ConnectionError extends ModelError {
  override name = 'ConnectionError';
}

export interface Leftover {
  dn: string;
  reason: string;
}

/** Work failed with `cause`, and not all of its writes could be taken back. */
export class RollbackError extends ModelError {
  override name = 'RollbackError';
  readonly notRolledBack: Leftover[];

  constructor(cause: unknown, notRolledBack: Leftover[]) {
    const lines = notRolledBack.map(({ dn, reason }) => `\n  ${dn}: ${reason}`);
    super(`${messageOf(cause)}\nNot rolled back:${lines.join('')}`, { cause });
    this.notRolledBack = notRolledBack;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
