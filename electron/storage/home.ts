import path from 'node:path';
import envPaths from 'env-paths';

/** The folder that holds everything lkup stores. */
export function homeFolder(): string {
  return process.env.LKUP_HOME ? path.resolve(process.env.LKUP_HOME) : envPaths('lkup', { suffix: '' }).data;
}
