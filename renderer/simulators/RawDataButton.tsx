import type { ReactElement } from 'react';
import type { StepProps } from '../likelihood/step.ts';
import { ImportTableButton } from '../tables/ImportTableButton.tsx';

/** In the Observed data step: imports raw data, if the model can compute its statistics from them. */
export function RawDataButton({ model, edit }: StepProps): ReactElement | null {
  if (model.simulator.kind !== 'formula') return null;
  return <ImportTableButton label="Compute from raw data…" onImported={(observedData) => edit({ observedData })} />;
}
