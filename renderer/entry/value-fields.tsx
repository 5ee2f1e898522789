import { FileUp, Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { isBinaryAttribute, summarizeValue, viewValue } from '../../shared/ldap/value-view.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { attempt } from '../ui/toasts.tsx';
import { pickValue } from './value-edits.ts';
import { fromEditable, toEditable } from './value-text.ts';

/** A value in a form. Without `text`, its bytes cannot be typed. */
export interface FormValue {
  key: string;
  text?: string;
  bytes?: Uint8Array;
}

export const emptyValue = (): FormValue => ({ key: crypto.randomUUID(), text: '' });

export function formValue(schema: Schema, description: string, bytes: Uint8Array): FormValue {
  const view = viewValue(schema, description, bytes);
  return {
    key: crypto.randomUUID(),
    bytes,
    text: 'text' in view && view.text !== undefined ? toEditable(bytes) : undefined,
  };
}

/** Fields left empty are no values. */
export const bytesOf = (values: FormValue[]): Uint8Array[] =>
  values.flatMap(({ text, bytes }) =>
    text === undefined ? (bytes ?? []) : text === '' ? [] : fromEditable(text, bytes),
  );

interface Props {
  schema: Schema;
  description: string;
  /** For one of several attributes in a form. */
  label?: string;
  values: FormValue[];
  onChange(values: FormValue[]): void;
}

export function ValueFields({ schema, description, label, values, onChange }: Props): ReactElement {
  const isBinary = isBinaryAttribute(schema, description);
  const shown = values.filter(({ text }) => !isBinary || text === undefined);
  const load = async (): Promise<void> => {
    const bytes = await pickValue(description);
    if (bytes) onChange([...values.filter(({ text }) => text !== ''), { key: crypto.randomUUID(), bytes }]);
  };
  return (
    <div className="field">
      <div className="line">
        <span className="field-label grow">{label ?? 'Values'}</span>
        {!isBinary && (
          <IconButton
            icon={Plus}
            label={label ? `Another value of ${description}` : 'Another value'}
            onPress={() => onChange([...values, emptyValue()])}
          />
        )}
        <IconButton
          icon={FileUp}
          label={label ? `Load ${description} from a file` : 'From a file'}
          onPress={() => void attempt(load)}
        />
      </div>
      {shown.length === 0 && isBinary && (
        <Button icon={FileUp} onPress={() => void attempt(load)}>
          Choose a file…
        </Button>
      )}
      {shown.map((value, index) => {
        const field = {
          className: 'input',
          'aria-label': label && index === 0 ? description : `${label ? description : 'Value'} ${index + 1}`,
          spellCheck: false,
          value: value.text,
          onChange: ({ target }: { target: { value: string } }) =>
            onChange(values.map((each) => (each === value ? { ...each, text: target.value } : each))),
        };
        return (
          <div key={value.key} className="line">
            {value.text === undefined ? (
              <span className="grow">{value.bytes && summarizeValue(schema, description, value.bytes)}</span>
            ) : value.text.includes('\n') ? (
              <textarea {...field} />
            ) : (
              <input {...field} type={isPasswordAttribute(description) ? 'password' : 'text'} autoComplete="off" />
            )}
            {(shown.length > 1 || value.text === undefined) && (
              <IconButton
                icon={X}
                label={`Remove value ${index + 1}`}
                onPress={() => onChange(values.filter((each) => each !== value))}
              />
            )}
          </div>
        );
      })}
    </div>
  );
}
