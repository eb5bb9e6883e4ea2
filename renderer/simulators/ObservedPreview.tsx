import { type ReactElement, useMemo } from 'react';
import { libraryEntryOf } from '../../shared/simulators/library/defaults.ts';
import { previewPlot } from '../../shared/simulators/preview-plot.ts';
import { useQuery } from '../api/hooks.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Chart } from '../plots/Chart.tsx';
import { Notice } from '../ui/panels.tsx';
import { pointText } from './TrialCard.tsx';

/** In the Observed data step: simulated against observed data. Faults are reported by the cards that they concern. */
export function ObservedPreview({ id, analysis, model, modelReady, status }: StepProps): ReactElement {
  const { kind } = model.simulator;
  const wanted = modelReady && (kind === 'builtin' || (kind === 'formula' && analysis.observedData !== undefined));
  const { data } = useQuery('simulator.preview', wanted ? { id, attempt: 1 } : undefined, [
    model,
    analysis.observedData,
    status.ending,
  ]);
  const place = data?.atEstimate ? 'at the estimate' : 'in the middle of the ranges';
  const where = data && `${place}, with ${pointText(model, data.parameters)}`;
  const plot = useMemo(() => data && data.panels.length > 0 && previewPlot(data, where!), [data, where]);
  const needed = analysis.observedData === undefined && libraryEntryOf(model)?.data;
  return (
    <>
      <Notice tone="info">
        {needed && `“Compute from raw data” fills in the statistics from your file. ${needed}`}
      </Notice>
      {plot && <Chart {...plot} />}
    </>
  );
}
