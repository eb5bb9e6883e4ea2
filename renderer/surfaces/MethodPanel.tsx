import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Infer and Refine steps: what the chosen method has to show. */
export function MethodPanel(_props: StepProps): ReactElement | null {
  return null;
}
