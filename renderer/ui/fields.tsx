import { type ComponentProps, type ReactElement, type ReactNode, useId, useState } from 'react';
import { readTypedNumber } from '../../shared/text.ts';

export interface FieldProps {
  label: string;
  /** For a cell of a grid, whose column already has a heading. */
  hideLabel?: boolean;
  hint?: ReactNode;
  error?: string;
}

interface ControlProps {
  id: string;
  'aria-describedby'?: string;
  'aria-invalid': boolean;
}

export function Field({
  label,
  hideLabel,
  hint,
  error,
  children,
}: FieldProps & { children(control: ControlProps): ReactNode }): ReactElement {
  const id = useId();
  const note = error || hint;
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : undefined}>
        {label}
      </label>
      {children({ id, 'aria-describedby': note ? `${id}-note` : undefined, 'aria-invalid': Boolean(error) })}
      {note && (
        <p id={`${id}-note`} className={error ? 'field-error' : 'hint'}>
          {note}
        </p>
      )}
    </div>
  );
}

type TextFieldProps = FieldProps &
  Omit<ComponentProps<'input'>, 'onChange'> & { value: string; onChange(value: string): void; invalid?: boolean };

export function TextField({
  label,
  hideLabel,
  hint,
  error,
  invalid,
  onChange,
  ...input
}: TextFieldProps): ReactElement {
  return (
    <Field {...{ label, hideLabel, hint, error }}>
      {(control) => (
        <input
          type="text"
          autoComplete="off"
          spellCheck={false}
          maxLength={1000}
          {...control}
          aria-invalid={invalid || Boolean(error)}
          {...input}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

interface NumberFieldProps extends FieldProps {
  value: number | undefined;
  /** Gets only valid numbers, and undefined when an `optional` field is emptied. */
  onChange(value: number | undefined): void;
  optional?: boolean;
  integer?: boolean;
  min?: number;
  max?: number;
  placeholder?: string;
}

function readWithin(
  text: string,
  { label, optional, integer, min = -Infinity, max = Infinity }: NumberFieldProps,
): { value?: number; error?: string } {
  if (optional && text.trim() === '') return {};
  const value = readTypedNumber(integer ? text.replace(/(?<=\d)[, ](?=\d{3}\b)/g, '') : text);
  if (typeof value !== 'number') return { error: `${label} ${value.fault}.` };
  if (integer && !Number.isSafeInteger(value)) return { error: 'A whole number is needed.' };
  if (value < min) return { error: `The least is ${min}.` };
  return value > max ? { error: `The most is ${max}.` } : { value };
}

/** Keeps what was typed while it is not a valid number, and says why. */
export function NumberField(props: NumberFieldProps): ReactElement {
  const { label, hideLabel, hint, placeholder, value, onChange } = props;
  const [typed, setTyped] = useState<{ text: string; value?: number; error?: string }>();
  const shown = typed && typed.value === value ? typed : undefined;
  const type = (text: string): void => {
    const read = readWithin(text, props);
    setTyped({ text, value: read.error ? value : read.value, error: read.error });
    if (!read.error) onChange(read.value);
  };
  const error = shown?.error ? `${shown.error} Until then, ${value ?? 'the default'} is used.` : props.error;
  return (
    <TextField
      {...{ label, hideLabel, hint, placeholder, error }}
      inputMode="decimal"
      value={shown?.text ?? String(value ?? '')}
      onChange={type}
    />
  );
}

interface SelectProps<Value extends string> extends FieldProps {
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange(value: Value): void;
}

export function Select<Value extends string>({ value, options, onChange, ...field }: SelectProps<Value>): ReactElement {
  return (
    <Field {...field}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChange(event.target.value as Value)}>
          {options.map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactElement {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
