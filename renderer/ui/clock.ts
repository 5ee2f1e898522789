const formatter = (options: Intl.DateTimeFormatOptions): ((time: Date | number) => string) =>
  new Intl.DateTimeFormat('en-GB', options).format;

// All in this computer's zone, which they do not name.
export const formatClock = formatter({ timeStyle: 'short' });
export const formatExactClock = formatter({ timeStyle: 'medium' });
export const formatTime = formatter({ dateStyle: 'medium', timeStyle: 'short' });
export const formatExactTime = formatter({ dateStyle: 'medium', timeStyle: 'medium' });
