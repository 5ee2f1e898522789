const EVERY_MS = 200;

export interface ProgressLine {
  show(text: string): void;
  clear(): void;
}

/** A line on standard error that rewrites itself. Only on a terminal that the data is not going to. */
export function progressLine(output?: { isTerminal: boolean }): ProgressLine {
  const isShown = process.stderr.isTTY && !output?.isTerminal;
  let last = Date.now();
  return {
    show(text) {
      if (!isShown || Date.now() - last < EVERY_MS) return;
      last = Date.now();
      process.stderr.write(`\r\x1b[K${text}`);
    },
    clear() {
      if (isShown) process.stderr.write('\r\x1b[K');
    },
  };
}
