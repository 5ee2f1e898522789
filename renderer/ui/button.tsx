import type { LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Button as AriaButton, type ButtonProps } from 'react-aria-components';

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  icon?: LucideIcon;
  tone?: 'primary' | 'danger';
  className?: string;
  children?: ReactNode;
}

export function Button({ icon: Icon, tone, className = '', children, ...props }: Props): ReactElement {
  return (
    <AriaButton {...props} className={`button ${tone ?? ''} ${className}`}>
      {Icon && <Icon />}
      {children}
    </AriaButton>
  );
}

export function IconButton({
  icon: Icon,
  label,
  ...props
}: ButtonProps & { icon: LucideIcon; label: string }): ReactElement {
  return (
    // react-aria passes no `title` on.
    <AriaButton
      {...props}
      className="icon-button"
      aria-label={label}
      ref={(element) => element?.setAttribute('title', label)}
    >
      <Icon />
    </AriaButton>
  );
}

interface LinkProps {
  onPress(inNewTab: boolean): void;
  /** Keeps the colour of the text around it. */
  isPlain?: boolean;
  label?: string;
  children: ReactNode;
}

export function LinkButton({ onPress, isPlain, label, children }: LinkProps): ReactElement {
  return (
    <button
      type="button"
      className={isPlain ? 'link plain' : 'link'}
      aria-label={label}
      onClick={(event) => onPress(event.ctrlKey || event.metaKey)}
    >
      {children}
    </button>
  );
}
