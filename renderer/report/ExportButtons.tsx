import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';

/** In the Results step: the report and other exports. */
export function ExportButtons(_props: StepProps): ReactElement | null {
  return null;
}
