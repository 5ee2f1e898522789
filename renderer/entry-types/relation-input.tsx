import { X } from 'lucide-react';
import { type ReactElement, useCallback, useId, useState } from 'react';
import type { RelatedEntry } from '../../shared/api/entry-types.ts';
import type { EntryType, TypeRelation } from '../../shared/entry-types/entry-type.ts';
import { sameName } from '../../shared/entry-types/type-checks.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { inputError } from '../../shared/problem.ts';
import { api } from '../app/client.ts';
import { TYPING_MS, useLookup } from '../groups/use-lookup.ts';
import { SuggestInput } from '../ui/suggest-input.tsx';
import { useAction } from '../ui/use-action.ts';
import { FieldLabel } from './field-input.tsx';

export interface RelationDraft {
  chosen: RelatedEntry[];
  /** What is typed, and not yet an entry. */
  text: string;
}

const rdnOf = ({ dn }: RelatedEntry): string => rdnLabel(firstRdn(dn));
const nameOf = (entry: RelatedEntry): string => entry.name ?? rdnOf(entry);

interface Props {
  connectionId: string;
  relation: TypeRelation;
  other: EntryType;
  draft: RelationDraft;
  fault?: string;
  onChange(change: (draft: RelationDraft) => RelationDraft): void;
}

export function RelationInput({ connectionId, relation, other, draft, fault, onChange }: Props): ReactElement {
  const id = useId();
  const [isActive, setActive] = useState(false);
  const picking = useAction();
  const { label, isSingle } = relation;
  const key = relation.holder === 'this' ? relation.key : undefined;
  const find = useCallback(
    (lookupId: string, text: string) => api.findRelated({ connectionId, lookupId, type: other, key, text }),
    [connectionId, other, key],
  );
  const sought = draft.text.trim();
  const found = useLookup(
    useCallback(async (lookupId) => (isActive ? find(lookupId, sought) : []), [find, isActive, sought]),
    TYPING_MS,
  );
  const offered =
    (found.isCurrent && found.value?.filter(({ dn }) => !draft.chosen.some((each) => each.dn === dn))) || [];
  // Entries of one name are told apart by their DNs.
  const textOf = (entry: RelatedEntry): string =>
    offered.some((each) => each !== entry && nameOf(each) === nameOf(entry)) ? entry.dn : nameOf(entry);

  const meant = async (text: string): Promise<RelatedEntry> => {
    const all = await find(crypto.randomUUID(), text);
    const named = all.filter((each) => sameName(nameOf(each), text) || sameName(rdnOf(each), text));
    const [entry, second] = named.length > 0 ? named : all;
    if (entry && !second) return entry;
    throw inputError(
      entry ? `Several entries match “${text}”. Choose one from the list.` : `No ${other.name} matches “${text}”.`,
    );
  };
  const pick = async (text: string): Promise<void> => {
    const entry = offered.find((each) => textOf(each) === text) ?? (await meant(text));
    onChange(({ chosen, text: now }) => ({
      chosen: [...chosen.filter(({ dn }) => !isSingle && dn !== entry.dn), entry],
      text: now === draft.text ? '' : now,
    }));
  };

  const note = picking.problem?.message ?? found.problem?.message ?? fault;
  return (
    <div className="field">
      <FieldLabel id={id} {...relation} />
      <SuggestInput
        id={id}
        placeholder={`Find ${other.plural}`}
        aria-required={relation.isRequired}
        aria-invalid={!!note}
        aria-describedby={note && `${id}-note`}
        value={draft.text}
        onFocus={() => setActive(true)}
        onChange={(text) => {
          picking.clear();
          onChange(({ chosen }) => ({ chosen, text }));
        }}
        onPick={(text) => void picking.run(() => pick(text))}
        complete={(text) => ({
          from: 0,
          to: text.length,
          suggestions: offered.map((entry) => ({
            text: textOf(entry),
            note: textOf(entry) === entry.dn ? '' : entry.dn,
          })),
        })}
      />
      {draft.chosen.length > 0 && (
        <ul className="chips" aria-label={`Chosen: ${label}`}>
          {draft.chosen.map((entry) => (
            <li key={entry.dn} className="chip" title={entry.dn}>
              {nameOf(entry)}
              <button
                type="button"
                className="chip-action"
                aria-label={`Remove ${nameOf(entry)} from ${label}`}
                onClick={() =>
                  onChange(({ chosen, text }) => ({ text, chosen: chosen.filter((each) => each !== entry) }))
                }
              >
                <X />
              </button>
            </li>
          ))}
        </ul>
      )}
      {note && (
        <span id={`${id}-note`} className="small bad breakable" role="status">
          {note}
        </span>
      )}
    </div>
  );
}
