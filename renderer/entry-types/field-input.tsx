import { Plus, X } from 'lucide-react';
import { type ReactElement, useCallback, useId, useState } from 'react';
import type { ValueCheck } from '../../shared/api/entry-types.ts';
import type { EntryType, TypeField } from '../../shared/entry-types/entry-type.ts';
import { api } from '../app/client.ts';
import { TYPING_MS, useLookup } from '../groups/use-lookup.ts';
import { IconButton } from '../ui/button.tsx';
import { RelatedValueInput, type ValueSource } from './related-value-input.tsx';

export const filled = (texts: string[]): string[] => texts.map((text) => text.trim()).filter(Boolean);

export function FieldLabel({
  id,
  label,
  isRequired,
  attribute,
}: {
  id: string;
  label: string;
  isRequired?: boolean;
  attribute: string;
}): ReactElement {
  return (
    <div className="line type-label">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      {isRequired && (
        <span className="quiet" title="Required" aria-hidden>
          *
        </span>
      )}
      <span className="grow" />
      {attribute !== label && <span className="small quiet clip">{attribute}</span>}
    </div>
  );
}

interface Props {
  connectionId: string;
  type: EntryType;
  field: TypeField;
  parent: string;
  texts: string[];
  fault?: string;
  /** The user has tried to stage. Until then, a fault waits until the field is left. */
  isTried: boolean;
  placeholder?: string;
  /** Where a relation offers the values. */
  source?: ValueSource;
  autoFocus: boolean;
  /** Without texts: follow the default again. */
  onChange(texts?: string[]): void;
}

export function FieldInput({
  connectionId,
  type,
  field,
  parent,
  texts,
  fault,
  isTried,
  source,
  onChange,
  ...input
}: Props): ReactElement {
  const id = useId();
  const [wasLeft, setLeft] = useState(false);
  const { label, attribute, isMultiValued, isRequired } = field;
  const sought = (field.isUnique || field.pattern) && !fault ? filled(texts).join('\n') : '';
  const check = useLookup(
    useCallback(
      async (lookupId): Promise<ValueCheck> =>
        sought ? api.checkValues({ connectionId, lookupId, type, field, parent, texts: sought.split('\n') }) : {},
      [connectionId, type, field, parent, sought],
    ),
    2 * TYPING_MS,
  );
  const found = check.isCurrent ? check.value : undefined;
  // Half a value rarely matches a pattern, but that it is taken is worth knowing at once.
  const isDue = isTried || (wasLeft && filled(texts).length > 0);
  const error = (isDue && fault) || ((isDue || found?.isTaken) && found?.fault);
  const note = error ? `${error}.` : (found?.doubt ?? check.problem?.message);
  const rows = texts.length > 0 ? texts : [''];
  const inputFor = (text: string, index: number): ReactElement => {
    const set = (typed: string): void => onChange(rows.with(index, typed));
    const shared = {
      className: 'input',
      id: index === 0 ? id : undefined,
      'aria-label': index === 0 ? undefined : `${label} ${index + 1}`,
      'aria-required': isRequired,
      'aria-invalid': !!error,
      'aria-describedby': note && `${id}-note`,
      autoFocus: input.autoFocus || index > 0,
      value: text,
    };
    if (source) return <RelatedValueInput {...shared} connectionId={connectionId} source={source} onChange={set} />;
    const onBlur = (): void => {
      setLeft(true);
      if (isRequired && rows.length === 1 && text === '') onChange();
    };
    return (
      <input
        {...shared}
        autoComplete="off"
        spellCheck={false}
        placeholder={input.placeholder}
        onChange={({ target }) => set(target.value)}
        onBlur={onBlur}
      />
    );
  };
  return (
    <div className="field">
      <FieldLabel id={id} label={label} isRequired={isRequired} attribute={attribute} />
      {rows.map((text, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a value is known by its place
        <div key={index} className="line">
          {inputFor(text, index)}
          {isMultiValued &&
            (index === 0 ? (
              <IconButton icon={Plus} label={`Add a value to ${label}`} onPress={() => onChange([...rows, ''])} />
            ) : (
              <IconButton
                icon={X}
                label={`Remove ${label} ${index + 1}`}
                onPress={() => onChange(rows.toSpliced(index, 1))}
              />
            ))}
        </div>
      ))}
      {note && (
        <span id={`${id}-note`} className={`small breakable ${error ? 'bad' : 'caution'}`} role="status">
          {note}
        </span>
      )}
    </div>
  );
}
