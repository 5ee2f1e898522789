import { type ReactElement, useCallback } from 'react';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { Checkbox } from '../ui/fields.tsx';
import { Pending } from '../ui/notice.tsx';
import { useLoaded } from '../ui/use-loaded.ts';

const KIND_TEXTS = { added: 'Only in B', removed: 'Only in A', changed: 'In both, with other values' };

interface Props {
  viewId: string;
  dn: string;
  /** The attributes whose difference is not to be staged. */
  leftOut: string[];
  onLeftOutChange(descriptions: string[]): void;
}

export function DifferenceDetails({ viewId, dn, leftOut, onLeftOutChange }: Props): ReactElement {
  const { value: difference, problem } = useLoaded(useCallback(() => api.differenceAt({ viewId, dn }), [viewId, dn]));
  if (difference === undefined || problem) return <Pending problem={problem} />;
  const lines = (texts: string[], className: string, side: string): ReactElement[] =>
    texts.map((text, index) => (
      // biome-ignore lint/suspicious/noArrayIndexKey: lines can read the same, and hold no state
      <li key={`${side} ${index}`} className={`diff-line ${className}`}>
        <span className="side-letter">{side}</span> {text}
      </li>
    ));
  return (
    <section className="scroll stack difference" aria-label="Difference">
      <div>
        <h2 className="breakable">{dn}</h2>
        <p className="quiet">
          {difference ? KIND_TEXTS[difference.kind] : 'The same on both sides. Entries below it differ.'}
        </p>
      </div>
      {difference?.attributes.map(({ description, onlyLeft, onlyRight, shared }) => (
        <div key={description} className="field">
          <Checkbox
            checked={!leftOut.includes(description)}
            onChange={(isIn) =>
              onLeftOutChange(isIn ? leftOut.filter((each) => each !== description) : [...leftOut, description])
            }
          >
            {description} {shared > 0 && <span className="small quiet">{counted(shared, 'value')} in both</span>}
          </Checkbox>
          <ul className="mono">
            {lines(onlyLeft, 'removed', 'A')}
            {lines(onlyRight, 'added', 'B')}
          </ul>
        </div>
      ))}
    </section>
  );
}
