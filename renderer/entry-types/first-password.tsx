import { type ReactElement, useState } from 'react';
import { generatePassword } from '../../shared/accounts/generated-password.ts';
import { METHOD_LABELS, type MethodOffer, type PasswordMethod } from '../../shared/accounts/password-methods.ts';
import { PasswordField } from '../accounts/password-field.tsx';
import { Button } from '../ui/button.tsx';
import { Choice } from '../ui/fields.tsx';

export interface PasswordDraft {
  password: string;
  method: PasswordMethod;
}

interface Props {
  offers: MethodOffer[];
  value: PasswordDraft;
  onChange(value: PasswordDraft): void;
}

export function FirstPassword({ offers, value, onChange }: Props): ReactElement {
  const [isShown, setShown] = useState(false);
  const offer = offers.find(({ method }) => method === value.method);
  const caution = value.password && (offer?.obstacle ?? offer?.warning);
  const generate = (): void => {
    setShown(true);
    onChange({ ...value, password: generatePassword() });
  };
  return (
    <>
      <PasswordField
        label="Password"
        autoFocus={false}
        value={value.password}
        isShown={isShown}
        onShow={setShown}
        onChange={(password) => onChange({ ...value, password })}
      >
        <Button onPress={generate}>Generate</Button>
      </PasswordField>
      {value.password && offers.length > 1 && (
        <Choice
          label="Method"
          value={value.method}
          options={
            Object.fromEntries(offers.map(({ method }) => [method, METHOD_LABELS[method]])) as typeof METHOD_LABELS
          }
          onChange={(method) => onChange({ ...value, method })}
        />
      )}
      {caution && <p className="small caution whole-row">{caution}</p>}
      {!value.password && value.method === 'unicode-pwd' && (
        <p className="small quiet whole-row">Without a password, the account is added disabled.</p>
      )}
    </>
  );
}
