import { type ReactElement, useMemo } from 'react';
import type { TableView } from '../../shared/likelihood/fit.ts';
import { observedPlots } from '../../shared/plots/table.ts';
import { PagedChart } from './PagedChart.tsx';

export function ObservedPlots({ view }: { view: TableView }): ReactElement {
  return <PagedChart pages={useMemo(() => observedPlots(view), [view])} />;
}
