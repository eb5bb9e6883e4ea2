import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Results step: profiles and further plots. */
export function ResultPlots(_props: StepProps): ReactElement | null {
  return null;
}
