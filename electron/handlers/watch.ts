import type { watchCalls } from '../../shared/api/watch.ts';
import type { Handlers } from './handlers.ts';

export const watchHandlers: Handlers<typeof watchCalls> = {};
