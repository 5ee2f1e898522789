import type { ReactElement } from 'react';
import type { ConflictView, Resolution } from '../../shared/api/applying.ts';
import type { StepView } from '../../shared/api/changes.ts';
import { counted } from '../../shared/wording.ts';
import { Button } from '../ui/button.tsx';

const SIDES = { original: 'Original', theirs: 'Theirs', mine: 'Mine' } as const;

interface Props {
  kind: StepView['kind'];
  conflict: ConflictView;
  onChoose(choice: Resolution): void;
}

export function ConflictCard({ kind, conflict: { message, values, choices }, onChoose }: Props): ReactElement {
  const isDelete = kind === 'delete';
  const labels: Record<Resolution, string> = {
    mine: isDelete ? 'Delete it anyway' : 'Use mine',
    theirs: !values ? 'Drop this change' : isDelete ? 'Keep the entry' : 'Keep theirs',
    both: 'Combine both',
  };
  return (
    <section className="conflict stack" aria-label={`Conflict${values ? ` in ${values.description}` : ''}`}>
      <strong className="bad">{message}</strong>
      {values && (
        <div className="columns">
          {Object.entries(SIDES).map(([side, label]) => {
            const texts = values[side as keyof typeof SIDES];
            return (
              <div key={side} className="field">
                <span className="field-label">{label}</span>
                <ul className="source mono grow" aria-label={label}>
                  {[...new Set(texts)].map((text) => (
                    <li key={text}>{text}</li>
                  ))}
                  {texts.length === 0 && (
                    <li className="quiet">
                      {isDelete && side === 'mine' ? 'entry deleted' : values.shared > 0 ? 'no other' : 'no value'}
                    </li>
                  )}
                </ul>
              </div>
            );
          })}
        </div>
      )}
      <div className="line">
        {choices.map((choice) => (
          <Button key={choice} onPress={() => onChoose(choice)}>
            {labels[choice]}
          </Button>
        ))}
        {!!values?.shared && (
          <span className="small quiet">All three also have {counted(values.shared, 'other value')}.</span>
        )}
      </div>
    </section>
  );
}
