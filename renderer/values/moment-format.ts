const DATE = { day: 'numeric', month: 'short', year: 'numeric' } as const;
const DAY_FORMAT = new Intl.DateTimeFormat('en-GB', { ...DATE, timeZone: 'UTC' });
const TIME_FORMAT = new Intl.DateTimeFormat('en-GB', {
  ...DATE,
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
});

export const LOCAL_ZONE = TIME_FORMAT.resolvedOptions().timeZone;

/** In this computer's zone, which is named. A count of days is a date in UTC, the same everywhere. */
export const formatMoment = (time: Date | number, isDay = false): string =>
  (isDay ? DAY_FORMAT : TIME_FORMAT).format(time);
