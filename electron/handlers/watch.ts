import type { watchCalls } from '../../shared/api/watch.ts';
import type { Handlers } from './handlers.ts';

export const watchHandlers: Handlers<typeof watchCalls> = {
  startWatch: ({ connectionId, base }, { app }) => app.connection(connectionId).watches.start(base),
  stopWatch: ({ connectionId, base }, { app }) => app.connection(connectionId).watches.stop(base),
  watchStatus: ({ connectionId }, { app }) => app.connection(connectionId).watches.status,
  watchRows: ({ connectionId, start, count }, { app }) => app.connection(connectionId).watches.rows(start, count),
  clearWatchRows: ({ connectionId }, { app }) => app.connection(connectionId).watches.clear(),
  catchUpViews: ({ connectionId }, session) => {
    const { staging, watches } = session.app.connection(connectionId);
    // Not while a set is being applied: the views follow that when it ends.
    return staging.exclusively(() => watches.views.catchUp(session));
  },
};
