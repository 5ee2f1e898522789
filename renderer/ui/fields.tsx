import { Check, ChevronDown, ListFilter } from 'lucide-react';
import { type InputHTMLAttributes, type ReactElement, type ReactNode, useId } from 'react';
import { Label, ListBox, ListBoxItem, Popover, Select, SelectValue } from 'react-aria-components';
import { Button } from './button.tsx';

interface TextProps extends Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'> {
  label: string;
  hint?: ReactNode;
  onChange(value: string): void;
}

export function TextField({ label, hint, onChange, ...input }: TextProps): ReactElement {
  const id = useId();
  return (
    <div className="field grow">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      <input
        id={id}
        className="input"
        autoComplete="off"
        spellCheck={false}
        aria-describedby={hint ? `${id}-hint` : undefined}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
      {hint && (
        <span id={`${id}-hint`} className="small quiet">
          {hint}
        </span>
      )}
    </div>
  );
}

export function Checkbox(props: {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}): ReactElement {
  return (
    <label className="check">
      <input type="checkbox" checked={props.checked} onChange={(event) => props.onChange(event.target.checked)} />
      {props.children}
    </label>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  /** In a toolbar: the label is for screen readers only. */
  isCompact?: boolean;
  value: Value;
  /** The values, or their labels by value. */
  options: readonly Value[] | Record<Value, string>;
  onChange(value: Value): void;
}

export function Choice<Value extends string>({
  label,
  isCompact,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactElement {
  const items: [string, string][] = Array.isArray(options)
    ? options.map((each) => [each, each])
    : Object.entries(options);
  return (
    <Select className="select field" value={value} onChange={(key) => onChange(key as Value)}>
      <Label className={isCompact ? 'unseen' : 'field-label'}>{label}</Label>
      <Button>
        <SelectValue className="clip">{({ selectedText }) => selectedText}</SelectValue>
        <ChevronDown />
      </Button>
      <Popover className="popover" placement="bottom start" offset={4}>
        <ListBox className="menu">
          {items.map(([id, text]) => (
            <ListBoxItem key={id} id={id} textValue={text} className="menu-item">
              <span className="grow">{text}</span>
              {id === value && <Check />}
            </ListBoxItem>
          ))}
        </ListBox>
      </Popover>
    </Select>
  );
}

export function FindInput(props: { label: string; value: string; onChange(value: string): void }): ReactElement {
  return (
    <label className="line grow quiet">
      <ListFilter />
      <input
        type="search"
        className="bare-input find"
        aria-label={props.label}
        placeholder={props.label}
        spellCheck={false}
        value={props.value}
        onChange={(event) => props.onChange(event.target.value)}
      />
    </label>
  );
}

/** For what a user types into a FindInput. */
export const containsText = (text: string, sought: string): boolean =>
  text.toLowerCase().includes(sought.trim().toLowerCase());
