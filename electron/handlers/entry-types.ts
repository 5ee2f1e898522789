import type { entryTypeCalls } from '../../shared/api/entry-types.ts';
import { directoryTypes } from '../entry-types/directory-types.ts';
import type { Handlers } from './handlers.ts';

export const entryTypeHandlers: Handlers<typeof entryTypeCalls> = {
  entryTypes: ({ connectionId }, { app }) => directoryTypes(app.home, app.connection(connectionId)),
};
