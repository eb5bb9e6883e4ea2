import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** Among the expert options of the Infer step: the density and the workflow. */
export function MethodOptions(_props: StepProps): ReactElement | null {
  return null;
}
