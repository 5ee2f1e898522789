import type { desktopCalls } from '../../shared/api/desktop.ts';
import type { Handlers } from './handlers.ts';

export const desktopHandlers: Handlers<typeof desktopCalls> = {};
