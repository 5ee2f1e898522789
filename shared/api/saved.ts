export const savedCalls = {};

export type SavedEvents = Record<never, never>;
