import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Results step, once the run has ended: everything that can be asked of the fit. */
export function FollowUps(_props: StepProps): ReactElement | null {
  return null;
}
