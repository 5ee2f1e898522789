export const desktopCalls = {};

export type DesktopEvents = Record<never, never>;
