/** The time of day, to the second. */
export const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
