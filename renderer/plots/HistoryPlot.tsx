import { type ReactElement, useMemo } from 'react';
import type { FitSummary } from '../../shared/likelihood/fit.ts';
import type { Parameter } from '../../shared/likelihood/parameters.ts';
import { historyPlots } from '../../shared/plots/history.ts';
import { PagedChart } from './PagedChart.tsx';

export function HistoryPlot({ parameters, history }: { parameters: Parameter[]; history: FitSummary[] }): ReactElement {
  const pages = useMemo(() => historyPlots(parameters, history), [parameters, history]);
  return <PagedChart pages={pages} />;
}
