/** A gateway opens an LDAP connection for each request, so one window must not flood it. */
const MAX_AT_ONCE = 6;

/** Runs a few pieces of work at once, and the rest in the order in which they came. */
export class Turns {
  private running = 0;
  private readonly waiting = new Set<() => void>();

  async run<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    if (this.running < MAX_AT_ONCE) this.running++;
    else await this.handedOver(signal);
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.running--;
    }
  }

  private handedOver(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(leave);
        signal?.removeEventListener('abort', leave);
        if (signal?.aborted) reject(signal.reason);
        else resolve();
      };
      this.waiting.add(leave);
      signal?.addEventListener('abort', leave);
    });
  }
}
