import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';
import { FormulaSimulatorEditor } from './FormulaSimulatorEditor.tsx';

/** The right-hand column of the Model step. */
export function SimulatorEditor(props: StepProps): ReactElement | null {
  const { simulator } = props.analysis;
  return simulator.kind === 'formula' ? <FormulaSimulatorEditor {...props} simulator={simulator} /> : null;
}
