import { type ReactElement, useMemo } from 'react';
import type { TableView } from '../../shared/likelihood/fit.ts';
import type { Parameter } from '../../shared/likelihood/parameters.ts';
import { designPlots } from '../../shared/plots/table.ts';
import { PagedChart } from './PagedChart.tsx';

export function DesignPlot({ parameters, view }: { parameters: Parameter[]; view: TableView }): ReactElement {
  const pages = useMemo(() => designPlots(parameters, view), [parameters, view]);
  return <PagedChart pages={pages} />;
}
