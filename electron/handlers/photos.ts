import type { photoCalls } from '../../shared/api/photos.ts';
import type { Handlers } from './handlers.ts';

export const photoHandlers: Handlers<typeof photoCalls> = {};
