const SHAPE = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)?(\d\d)?(?:[.,](\d+))?(Z|[+-]\d\d(?:\d\d)?)$/;

/** RFC 4517 section 3.3.13. */
export function parseGeneralizedTime(text: string): Date | undefined {
  const [, year, month, day, hour, minute, second, fraction = '0', zone = ''] = SHAPE.exec(text) ?? [];
  if (!year) return undefined;
  const offset = zone === 'Z' ? zone : `${zone.slice(0, 3)}:${zone.slice(3) || '00'}`;
  const whole = Date.parse(`${year}-${month}-${day}T${hour}:${minute ?? '00'}:${second ?? '00'}${offset}`);
  // Date.parse lets 30 February run on into March.
  if (Number.isNaN(whole) || new Date(`${year}-${month}-${day}`).getUTCDate() !== Number(day)) return undefined;
  const unit = second ? 1000 : minute ? 60_000 : 3_600_000;
  return new Date(whole + Number(`0.${fraction}`) * unit);
}
