import { type ReactElement, useCallback, useState } from 'react';
import type { Selection } from '../../shared/api/changes.ts';
import type { Fate, Referrer, Referrers } from '../../shared/api/groups.ts';
import { isMemberUid } from '../../shared/groups/group-kinds.ts';
import { countedEntries } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { LinkButton } from '../ui/button.tsx';
import { Checkbox } from '../ui/fields.tsx';
import { Notice, Spinner } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { Rows, Shortfall } from './found-list.tsx';
import { useLookup } from './use-lookup.ts';

interface Props {
  connectionId: string;
  selection: Selection;
  fate: Fate;
  /** The attributes whose references lkup is to update. */
  updates: string[];
  onChange(updates: string[]): void;
}

const KEEPING: Record<Referrers['keepsDns'], string> = {
  yes: 'the server takes care of this',
  no: 'nothing else will',
  unknown: 'the server may do this itself',
};

const Keeping = ({ by }: { by: Referrers['keepsDns'] }): ReactElement => (
  <span className="small quiet reference-note">{KEEPING[by]}</span>
);

function byAttribute(rows: Referrer[]): { attribute: string; count: number }[] {
  const counts = new Map<string, { attribute: string; count: number }>();
  for (const { attribute } of rows) {
    const earlier = counts.get(attribute.toLowerCase());
    counts.set(attribute.toLowerCase(), {
      attribute: earlier?.attribute ?? attribute,
      count: (earlier?.count ?? 0) + 1,
    });
  }
  return [...counts.values()].sort((a, b) => a.attribute.localeCompare(b.attribute));
}

/** What refers to the entries of a rename, move or delete, with the choice to update it. The dialog does not wait for it. */
export function ReferenceOffer({ connectionId, selection, fate, updates, onChange }: Props): ReactElement {
  // Both are made anew on each render, and only another content needs another search.
  const question = JSON.stringify({ selection, fate });
  const lookup = useLookup(
    useCallback(
      (lookupId) => api.findReferrers({ connectionId, lookupId, ...JSON.parse(question) }),
      [connectionId, question],
    ),
  );
  const [showsList, setShowsList] = useState(false);
  const { rows = [], keepsDns = 'unknown', warnings = [], incomplete } = lookup.value ?? {};
  const found = byAttribute(rows);
  // A choice stays in sight, so that it can be taken back even if the search then fails.
  const unfound = updates.filter((name) => !found.some(({ attribute }) => attribute === name));
  const offers = [...found, ...unfound.map((attribute) => ({ attribute, count: 0 }))];
  const keepingOf = (attribute: string): Referrers['keepsDns'] => (isMemberUid(attribute) ? 'no' : keepsDns);
  const leavesSome = found.some(({ attribute }) => keepingOf(attribute) === 'no' && !updates.includes(attribute));
  const verb = fate.kind === 'delete' ? 'Remove from' : 'Update';
  return (
    <fieldset className="reference-offer" aria-label="References" aria-busy={!lookup.isCurrent}>
      <div className="line">
        <span className="field-label grow">References</span>
        {rows.length > 0 && (
          <span className="small">
            <LinkButton onPress={() => setShowsList(!showsList)}>
              {showsList ? 'Hide the list' : 'Show the list'}
            </LinkButton>
          </span>
        )}
      </div>
      {offers.map(({ attribute, count }) => {
        const keeping = keepingOf(attribute);
        const place = `${attribute} in ${countedEntries(count)}`;
        return keeping === 'yes' && !updates.includes(attribute) ? (
          <p key={attribute}>
            {place} <Keeping by={keeping} />
          </p>
        ) : (
          <Checkbox
            key={attribute}
            checked={updates.includes(attribute)}
            onChange={(checked) =>
              onChange(checked ? [...updates, attribute] : updates.filter((name) => name !== attribute))
            }
          >
            <span>
              {verb} {place} <Keeping by={keeping} />
            </span>
          </Checkbox>
        );
      })}
      {leavesSome && <Notice tone="warning">Without a tick, these references will lead nowhere.</Notice>}
      {!lookup.isCurrent && (
        <p className="line quiet">
          <Spinner /> Looking for references. You need not wait.
        </p>
      )}
      {lookup.isCurrent && lookup.value && !incomplete && offers.length === 0 && (
        <p className="quiet">None was found.</p>
      )}
      {showsList && rows.length > 0 && (
        <div className="boxed">
          <Rows label="References" rows={rows}>
            {({ dn, attribute }) => (
              <>
                <span className="clip grow" title={dn}>
                  {dn}
                </span>
                <span className="quiet">{attribute}</span>
              </>
            )}
          </Rows>
        </div>
      )}
      <Shortfall lookup={lookup} />
      <Warnings texts={updates.length > 0 ? warnings : []} />
    </fieldset>
  );
}
