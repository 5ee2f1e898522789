import './accounts.css';
import { Eye, EyeOff } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { IconButton } from '../ui/button.tsx';
import { TextField } from '../ui/fields.tsx';

interface Props {
  label: string;
  value: string;
  isShown: boolean;
  autoFocus?: boolean;
  onChange(value: string): void;
  onShow(isShown: boolean): void;
  /** More buttons. */
  children?: ReactNode;
}

export function PasswordField({
  label,
  value,
  isShown,
  autoFocus = true,
  onChange,
  onShow,
  children,
}: Props): ReactElement {
  return (
    <div className="line password-line">
      <TextField
        label={label}
        type={isShown ? 'text' : 'password'}
        autoFocus={autoFocus}
        value={value}
        onChange={onChange}
      />
      <IconButton
        icon={isShown ? EyeOff : Eye}
        label={isShown ? 'Hide it' : 'Show it'}
        onPress={() => onShow(!isShown)}
      />
      {children}
    </div>
  );
}
