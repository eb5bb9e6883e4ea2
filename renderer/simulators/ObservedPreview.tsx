import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Observed data step: simulated against observed data. */
export function ObservedPreview(_props: StepProps): ReactElement | null {
  return null;
}
