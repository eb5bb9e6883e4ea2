import { type ReactElement, useMemo } from 'react';
import type { ProjectionView } from '../../shared/likelihood/fit.ts';
import type { Parameter } from '../../shared/likelihood/parameters.ts';
import { importancePlots, predictionPlots } from '../../shared/plots/projection.ts';
import { PagedChart } from './PagedChart.tsx';

/** Shows nothing when the statistics are not projected. */
export function ProjectionPlots({ parameters, view }: { parameters: Parameter[]; view: ProjectionView }): ReactElement {
  const predictions = useMemo(() => predictionPlots(parameters, view), [parameters, view]);
  const importance = useMemo(() => importancePlots(view), [view]);
  return (
    <>
      <PagedChart pages={predictions} />
      <PagedChart pages={importance} />
    </>
  );
}
