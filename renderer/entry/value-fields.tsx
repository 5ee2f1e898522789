import { FileUp, Plus, X } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { isBinaryAttribute, isPhotoAttribute, summarizeValue, viewValue } from '../../shared/ldap/value-view.ts';
import { problemOf } from '../../shared/problem.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { ValueKind } from '../../shared/values/value-kind.ts';
import { askForPhotoValue } from '../photos/photo-dialogs.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';
import { KindEditor, PLACEHOLDERS } from '../values/kind-editor.tsx';
import { isPlainEnter } from './value-editor.tsx';
import { pickValue } from './value-edits.ts';
import { editorKind, fromEditable, toEditable } from './value-text.ts';

/** A value in a form. Without `text`, its bytes cannot be typed. */
export interface FormValue {
  key: string;
  text?: string;
  bytes?: Uint8Array;
  /** How the text becomes bytes. */
  kind?: ValueKind;
}

export const emptyValue = (): FormValue => ({ key: crypto.randomUUID(), text: '' });

export function formValue(schema: Schema, description: string, bytes: Uint8Array): FormValue {
  const view = viewValue(schema, description, bytes);
  const kind = editorKind(schema, description, bytes);
  const text = 'text' in view && view.text !== undefined ? toEditable(bytes, kind) : undefined;
  return { key: crypto.randomUUID(), bytes, text, kind };
}

const typedBytes = ({ text, bytes, kind }: FormValue): Uint8Array[] =>
  text === undefined ? (bytes ? [bytes] : []) : text === '' ? [] : [fromEditable(text, bytes, kind)];

/** Fields left empty are no values. Nor are those that show an error, which also hold their form back. */
export const bytesOf = (values: FormValue[]): Uint8Array[] =>
  values.flatMap((value) => (problemOf(() => typedBytes(value)) ? [] : typedBytes(value)));

interface FieldProps {
  schema: Schema;
  description: string;
  label: string;
  value: FormValue;
  onChange(value: FormValue): void;
}

function TypedField({ schema, description, label, value, onChange }: FieldProps): ReactElement {
  const kind = editorKind(schema, description, value.bytes);
  const element = useRef<HTMLTextAreaElement & HTMLInputElement>(null);
  const problem = problemOf(() => typedBytes({ ...value, kind }));
  const isRefused = !!problem;

  useEffect(() => {
    const form = isRefused ? element.current?.form : undefined;
    const holdBack = (event: Event): void => {
      event.preventDefault();
      event.stopPropagation();
      element.current?.focus();
    };
    form?.addEventListener('submit', holdBack);
    return () => form?.removeEventListener('submit', holdBack);
  }, [isRefused]);

  const setText = (text: string): void => onChange({ ...value, text, kind });
  const field = {
    ref: element,
    className: kind && kind !== 'dn' ? 'input mono' : 'input',
    'aria-label': label,
    'aria-invalid': isRefused,
    placeholder: kind && PLACEHOLDERS[kind],
    spellCheck: false,
    value: value.text,
    onChange: ({ target }: { target: { value: string } }) => setText(target.value),
  };
  return (
    <div className="field grow">
      {isPasswordAttribute(description) ? (
        <input {...field} type="password" autoComplete="off" />
      ) : (
        <textarea
          {...field}
          rows={1}
          onKeyDown={(event) => {
            if (!isPlainEnter(event)) return;
            event.preventDefault();
            // A click, because a disabled button must stop it.
            event.currentTarget.form?.querySelector<HTMLElement>('[type=submit]')?.click();
          }}
        />
      )}
      {kind && (
        <KindEditor kind={kind} schema={schema} description={description} text={value.text ?? ''} onChange={setText} />
      )}
      <ProblemNotice problem={problem} />
    </div>
  );
}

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
  // A certificate can be pasted too.
  const isTyped = !isBinary || editorKind(schema, description) === 'certificate';
  const shown = values.filter(({ text }) => isTyped || text === undefined);
  const { problem, run } = useAction();
  const load = (): void =>
    void run(async () => {
      const bytes = await (isPhotoAttribute(description)
        ? askForPhotoValue(schema, description)
        : pickValue(schema, description));
      if (bytes) onChange([...values.filter(({ text }) => text !== ''), { key: crypto.randomUUID(), bytes }]);
    });
  return (
    <div className="field">
      <div className="line">
        <span className="field-label grow">{label ?? 'Values'}</span>
        {isTyped && (
          <IconButton
            icon={Plus}
            label={label ? `Another value of ${description}` : 'Another value'}
            onPress={() => onChange([...values, emptyValue()])}
          />
        )}
        <IconButton icon={FileUp} label={label ? `Load ${description} from a file` : 'From a file'} onPress={load} />
      </div>
      {isBinary && shown.every(({ text }) => text === '') && (
        <Button icon={FileUp} onPress={load}>
          Choose a file…
        </Button>
      )}
      {shown.map((value, index) => (
        <div key={value.key} className="line value-field">
          {value.text === undefined ? (
            <span className="grow breakable">{value.bytes && summarizeValue(schema, description, value.bytes)}</span>
          ) : (
            <TypedField
              schema={schema}
              description={description}
              label={label && index === 0 ? description : `${label ? description : 'Value'} ${index + 1}`}
              value={value}
              onChange={(changed) => onChange(values.map((each) => (each === value ? changed : each)))}
            />
          )}
          {(shown.length > 1 || value.text === undefined) && (
            <IconButton
              icon={X}
              label={`Remove value ${index + 1}`}
              onPress={() => onChange(values.filter((each) => each !== value))}
            />
          )}
        </div>
      ))}
      <ProblemNotice problem={problem} />
    </div>
  );
}
