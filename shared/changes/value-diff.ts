import { sameBytes, toByteString } from '../ldap/bytes.ts';
import { withoutBytes } from './projection.ts';
import type { ValuePair } from './step.ts';

export interface DiffedValue {
  value: Uint8Array;
  state: 'kept' | 'removed' | 'added';
  /** A removed value whose successor is the next row. */
  isReplaced?: boolean;
}

/** The values in their order on the server. A changed value is followed by what it became; other new ones come last. */
export function diffValues(before: Uint8Array[], after: Uint8Array[], pairs: ValuePair[] = []): DiffedValue[] {
  if (before === after) return before.map((value) => ({ value, state: 'kept' }));
  const remaining = new Set(after.map(toByteString));
  let added = withoutBytes(after, before);
  const rows = before.flatMap((value): DiffedValue[] => {
    if (remaining.has(toByteString(value))) return [{ value, state: 'kept' }];
    const to = pairs.find(({ from }) => sameBytes(from, value))?.to;
    const successor = to && added.find((each) => sameBytes(each, to));
    if (!successor) return [{ value, state: 'removed' }];
    added = added.filter((each) => each !== successor);
    return [
      { value, state: 'removed', isReplaced: true },
      { value: successor, state: 'added' },
    ];
  });
  return rows.concat(added.map((value) => ({ value, state: 'added' })));
}
