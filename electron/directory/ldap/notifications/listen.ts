import { EVERY_ENTRY } from '../../../../shared/ldap/filter.ts';
import { Oid } from '../../../../shared/ldap/oids.ts';
import { ResultCode } from '../../../../shared/ldap/result-codes.ts';
import type { ServerFamily } from '../../../../shared/ldap/root-dse.ts';
import { LkupError, type Problem, toProblem } from '../../../../shared/problem.ts';
import type { WatchRequest } from '../../directory.ts';
import type { DirectoryObserver } from '../../open-directory.ts';
import { problemIn } from '../../server/succeeded.ts';
import type { LdapConnection } from '../connection.ts';
import { searchRequest } from '../requests.ts';
import type { Response } from '../responses.ts';
import { SMALLEST_SEARCH } from '../sign-in.ts';
import { changeNotification } from './change-notification.ts';
import type { Notifier, Subscription } from './notifier.ts';
import { persistentSearch } from './persistent-search.ts';
import { syncrepl } from './syncrepl.ts';

/** A dead link, or a subtree that has moved away, looks like one in which nothing changes until something is asked. */
const PING_EVERY_MS = 30_000;
const SYNCPROV_ADVICE = 'Its administrator can add the syncprov overlay to this database. Then connect again.';
const SYNCREPL_REFUSALS: Record<number, Pick<Problem, 'message' | 'advice'>> = {
  // The root DSE lists the control if any database has the overlay.
  [ResultCode.unavailableCriticalExtension]: {
    message: 'The server does not report changes in this database.',
    advice: SYNCPROV_ADVICE,
  },
  [ResultCode.sizeLimitExceeded]: {
    message: 'The server wanted to list every entry first, and reached its size limit.',
    advice: 'Ask for the right to read contextCSN on the top entry, or watch a smaller subtree.',
  },
};

/** Persistent search comes first: it alone gives a renamed entry's old name. */
export function chooseNotifier(lists: (control: string) => boolean, family: ServerFamily): Notifier {
  if (lists(Oid.persistentSearch)) return persistentSearch;
  if (lists(Oid.syncRequest)) return syncrepl;
  if (lists(Oid.changeNotification)) return changeNotification;
  throw new LkupError({
    kind: 'server',
    message: 'This server offers no way to be told of changes.',
    advice:
      family === 'openldap'
        ? SYNCPROV_ADVICE
        : 'Watching needs LDAP version 3, and a root DSE that lists syncrepl, persistent search or change notification.',
  });
}

function ending(response: Response, { mechanism }: Subscription): LkupError {
  const problem = problemIn(response) ?? { kind: 'server', message: 'The server ended the watch.' };
  return new LkupError({ ...problem, ...(mechanism === 'syncrepl' && SYNCREPL_REFUSALS[response.code]) });
}

async function checkBase(connection: LdapConnection, base: string): Promise<void> {
  const { code } = await connection.send(
    searchRequest({ base, scope: 'base', filter: EVERY_ENTRY, attributes: ['1.1'] }),
  );
  if (code === ResultCode.noSuchObject)
    throw new LkupError({ kind: 'server', message: 'The watched entry was moved or deleted.' });
}

/** Takes the connection for itself. */
export async function listen(
  connection: LdapConnection,
  subscription: Subscription,
  { base, signal, started }: WatchRequest,
  observer: DirectoryObserver,
): Promise<never> {
  signal.throwIfAborted();
  const query = { ...subscription.query, scope: 'sub', filter: EVERY_ENTRY } as const;
  const ended = observer.began?.({ kind: 'search', query, isWatch: true });
  const close = (): void => connection.close();
  signal.addEventListener('abort', close);
  let pings: NodeJS.Timeout | undefined;
  const end = new Promise<never>((_, reject) => {
    connection
      .subscribe(searchRequest(query, query.controls), subscription)
      .then((response) => reject(ending(response, subscription)), reject);
    pings = setInterval(() => checkBase(connection, base).catch(reject), PING_EVERY_MS).unref();
  });
  try {
    // Where nothing confirms the request, the answer to a later one shows that the server has read it.
    await Promise.race([end, subscription.begun ?? connection.send(SMALLEST_SEARCH)]);
    started(subscription.mechanism, () => connection.lastHeard);
    return await end;
  } catch (error) {
    ended?.(signal.aborted ? undefined : toProblem(error));
    throw error;
  } finally {
    clearInterval(pings);
    signal.removeEventListener('abort', close);
  }
}
