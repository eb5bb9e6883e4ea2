import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Observed data step: imports observed statistics from a file or from pasted cells. */
export function ImportObservedButton(_props: StepProps): ReactElement | null {
  return null;
}
