import type { modelCalls } from '../../shared/api/models.ts';
import type { Handlers } from './handlers.ts';

export const modelHandlers: Handlers<typeof modelCalls> = {};
