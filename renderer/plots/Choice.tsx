import type { ReactElement } from 'react';
import type { CurveStyle } from '../../shared/plots/curves.ts';

interface ChoiceProps<Value> {
  label: string;
  options: [value: Value, label: string][];
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

export const CURVE_STYLES: [CurveStyle, string][] = [
  ['top', 'Log-likelihood ratio'],
  ['ratio', 'Likelihood ratio'],
];

/** A choice among the ways to draw a plot. */
export function Choice<Value extends string>({ label, options, value, onChange }: ChoiceProps<Value>): ReactElement {
  return (
    <fieldset className="chart-choice" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}
