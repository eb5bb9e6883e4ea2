import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Reference table step: the rows of the reference table, with export. */
export function SimulationsGrid(_props: StepProps): ReactElement | null {
  return null;
}
