import { type ComponentProps, type ReactElement, useCallback, useState } from 'react';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { api } from '../app/client.ts';
import { TYPING_MS, useLookup } from '../groups/use-lookup.ts';
import { SuggestInput } from '../ui/suggest-input.tsx';

export interface ValueSource {
  other: EntryType;
  /** Without one, the values are DNs. */
  key?: string;
}

type Props = Omit<ComponentProps<typeof SuggestInput>, 'complete'> & { connectionId: string; source: ValueSource };

/** Takes any value, and offers those of the entries whose name is typed: a group's number for its name, say. */
export function RelatedValueInput({ connectionId, source: { other, key }, ...input }: Props): ReactElement {
  const [isActive, setActive] = useState(false);
  const text = input.value.trim();
  const found = useLookup(
    useCallback(
      async (lookupId) => (isActive ? api.findRelated({ connectionId, lookupId, type: other, key, text }) : []),
      [isActive, connectionId, other, key, text],
    ),
    TYPING_MS,
  );
  const names = new Map(found.value?.map((entry) => [entry.key ?? entry.dn, entry.name]));
  const suggestions = found.isCurrent ? [...names].map(([value, note]) => ({ text: value, note })) : [];
  return (
    <>
      <SuggestInput
        {...input}
        placeholder={`Type it, or find ${other.plural}`}
        onFocus={() => setActive(true)}
        complete={(typed) => ({ from: 0, to: typed.length, suggestions })}
      />
      {names.get(text) && <span className="chip type-value-name clip">{names.get(text)}</span>}
    </>
  );
}
