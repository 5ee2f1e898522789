import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { inputError } from '../../shared/problem.ts';
import { ProblemNotice } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';
import { fromEditable, toEditable } from './value-text.ts';

interface Props {
  description: string;
  from?: Uint8Array;
  commit(value: Uint8Array): Promise<void>;
  close(): void;
}

/** Enter, or leaving it, stages the value. Escape leaves it as it was. */
export function ValueEditor({ description, from, commit, close }: Props): ReactElement {
  const isPassword = isPasswordAttribute(description);
  const initial = from && !isPassword ? toEditable(from) : '';
  const [text, setText] = useState(initial);
  const action = useAction();
  const element = useRef<HTMLTextAreaElement & HTMLInputElement>(null);
  const isOver = useRef(false);

  useEffect(() => {
    element.current?.focus();
    element.current?.select();
  }, []);

  const end = (): void => {
    isOver.current = true;
    close();
  };
  const finish = (): void => {
    if (isOver.current || action.isBusy) return;
    void action.run(async () => {
      if (text === '' && initial !== '')
        throw inputError('The value is empty.', 'To take it away, press Escape and use Remove.');
      if (text !== initial) await commit(fromEditable(text, isPassword ? undefined : from));
      end();
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') end();
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    finish();
  };
  const field = {
    ref: element,
    className: 'input',
    'aria-label': `Value of ${description}`,
    spellCheck: false,
    value: text,
    onChange: (event: { target: { value: string } }) => setText(event.target.value),
    onKeyDown,
    // Switching to another program, say to copy something, is not leaving it.
    onBlur: () => document.hasFocus() && finish(),
  };
  return (
    <div className="field value-editor">
      {isPassword ? <input {...field} type="password" autoComplete="new-password" /> : <textarea {...field} rows={1} />}
      <span className="small quiet">
        {isPassword
          ? 'It is sent as typed. Unless the server hashes it, enter a hash.'
          : 'Enter stages it. Shift+Enter starts a new line. Escape cancels.'}
      </span>
      <ProblemNotice problem={action.problem} />
    </div>
  );
}
