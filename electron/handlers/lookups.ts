const running = new Map<string, AbortController>();

/** Ends when the window no longer wants the answer, and leaves other work alone. */
export function untilEnded<Result>(lookupId: string, run: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const ender = new AbortController();
  running.set(lookupId, ender);
  return run(ender.signal).finally(() => running.delete(lookupId));
}

export const endLookup = (lookupId: string): void => running.get(lookupId)?.abort();
