import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Reference table and Refine steps: export of the next points, and import of their results. */
export function ElsewherePanel(_props: StepProps): ReactElement | null {
  return null;
}
