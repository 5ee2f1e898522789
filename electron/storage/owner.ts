import { hostname, uptime } from 'node:os';
import { z } from 'zod';
import { errorCode } from './file-problems.ts';

/** The running copy of lkup that is using a stored file. */
export const owner = z.object({ host: z.string(), pid: z.int(), since: z.number() });
export type Owner = z.infer<typeof owner>;

export const thisOwner = (): Owner => ({ host: hostname(), pid: process.pid, since: Date.now() });

/** A home folder may be shared with a machine whose processes we cannot see. This long, they count as running. */
const FOREIGN_LEASE_MS = 60 * 60 * 1000;

export function isAnotherRunningCopy({ host, pid, since }: Owner): boolean {
  if (host !== hostname()) return Date.now() - since < FOREIGN_LEASE_MS;
  // After a reboot, the number belongs to some other process.
  if (pid === process.pid || since < Date.now() - uptime() * 1000 - 5000) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH' && errorCode(error) !== 'EPERM';
  }
}
