import type { savedCalls } from '../../shared/api/saved.ts';
import type { Handlers } from './handlers.ts';

export const savedHandlers: Handlers<typeof savedCalls> = {};
