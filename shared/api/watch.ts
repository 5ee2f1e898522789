export const watchCalls = {};

export type WatchEvents = Record<never, never>;
