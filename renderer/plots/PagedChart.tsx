import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { Plot } from '../../shared/plots/plot.ts';
import { Chart } from './Chart.tsx';

/** Shows one of the pages that a figure with many panels is cut into. */
export function PagedChart({ pages, children }: { pages: Plot[]; children?: ReactNode }): ReactElement | null {
  const [chosen, choose] = useState(0);
  const page = Math.min(chosen, pages.length - 1);
  const plot = pages[page];
  if (!plot) return null;
  const turn = (step: number) => () => choose((page + step + pages.length) % pages.length);
  return (
    <Chart {...plot}>
      {(children || pages.length > 1) && (
        <>
          {children}
          {pages.length > 1 && (
            <span className="chart-pager">
              <button type="button" aria-label="Previous page" onClick={turn(-1)}>
                <ChevronLeft size={15} aria-hidden />
              </button>
              <span aria-live="polite">
                Page {page + 1} of {pages.length}
              </span>
              <button type="button" aria-label="Next page" onClick={turn(1)}>
                <ChevronRight size={15} aria-hidden />
              </button>
            </span>
          )}
        </>
      )}
    </Chart>
  );
}
