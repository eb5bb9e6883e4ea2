import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Reference table step, and in the Model step when there are only files: imports earlier simulations. */
export function ReferenceImport(_props: StepProps): ReactElement | null {
  return null;
}
