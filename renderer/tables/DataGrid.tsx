import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, useRef, useState } from 'react';
import type { GridSource } from '../../shared/contract/tables.ts';
import { indices } from '../../shared/matrix.ts';
import { formatCount, formatNumber } from '../../shared/text.ts';
import { useQuery } from '../api/hooks.ts';
import { Notice } from '../ui/panels.tsx';
import './tables.css';

export interface GridColumn {
  name: string;
  type: 'number' | 'text' | 'parameter';
}

interface DataGridProps {
  label: string;
  of: GridSource;
  rows: number;
  columns: GridColumn[];
  /** The most rows in view at once; fewer where there is no room. */
  rowsInView?: number;
}

const ROW_HEIGHT = 26;
/** Browsers cannot scroll much farther, so in a longer table a pixel stands for more of a row. */
const MOST_PIXELS = 10_000_000;
const PAGE_ROWS = 100;
const PAGE_COLUMNS = 4;

export const headingOf = (name: string): string => name || '(row names)';

function Cell({ value, type }: { value: number | string | null | undefined; type: string }): ReactElement {
  if (value === undefined) return <td />;
  if (value === null || Number.isNaN(value))
    return <td className={type === 'text' ? 'text missing' : 'missing'}>NA</td>;
  return (
    <td className={type === 'text' ? type : undefined} title={String(value)}>
      {typeof value === 'string' || Number.isSafeInteger(value) ? value : formatNumber(value, 7)}
    </td>
  );
}

/** Draws and fetches only the cells in view. */
export function DataGrid({ label, of, rows, columns, rowsInView = 90 }: DataGridProps): ReactElement {
  const scroller = useRef<HTMLElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const numberWidth = 28 + 8 * formatCount(rows).length;
  const across = useVirtualizer({
    horizontal: true,
    count: columns.length,
    getScrollElement: () => scroller.current,
    estimateSize: (j) =>
      Math.min(240, Math.max(columns[j]!.type === 'text' ? 150 : 124, 24 + 9 * columns[j]!.name.length)),
    paddingStart: numberWidth,
    overscan: 1,
  });
  const inView = across.getVirtualItems();
  const height = Math.min(MOST_PIXELS, (rows + 1) * ROW_HEIGHT);
  const room = scroller.current?.clientHeight ?? 0;
  const shown = Math.max(1, Math.min(rows, Math.floor(room / ROW_HEIGHT) - 1));
  const top = Math.round(Math.min(1, scrolled / Math.max(1, height - room)) * (rows - shown));
  const firstColumn = PAGE_COLUMNS * Math.floor((inView[0]?.index ?? 0) / PAGE_COLUMNS);
  const { data, error } = useQuery('table.cells', {
    of,
    firstRow: PAGE_ROWS * Math.max(0, Math.floor(top / PAGE_ROWS - 0.5)),
    rows: 3 * PAGE_ROWS,
    firstColumn,
    columns: PAGE_COLUMNS * (1 + Math.ceil(inView.length / PAGE_COLUMNS)),
  });
  if (error) return <Notice tone="error">{error}</Notice>;
  const gap = (inView[0]?.start ?? numberWidth) - numberWidth;
  return (
    <section
      ref={scroller}
      className="data-grid"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
      style={{ maxHeight: (rowsInView + 1) * ROW_HEIGHT + 18 }}
      onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
    >
      <div style={{ height, width: across.getTotalSize() }}>
        <table aria-rowcount={rows + 1} aria-colcount={columns.length + 1} style={{ width: inView.at(-1)?.end }}>
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col" className="row-number" style={{ width: numberWidth }}>
                <span className="visually-hidden">Row</span>
              </th>
              <td className="gap" style={{ width: gap }} aria-hidden />
              {inView.map(({ index, size }) => {
                const { name, type } = columns[index]!;
                return (
                  <th
                    key={index}
                    scope="col"
                    aria-colindex={index + 2}
                    className={type}
                    style={{ width: size }}
                    title={name}
                  >
                    {headingOf(name)}
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {indices(shown).map((k) => (
              <tr key={k} aria-rowindex={top + k + 2}>
                <th scope="row" className="row-number">
                  {formatCount(top + k + 1)}
                </th>
                <td className="gap" aria-hidden />
                {inView.map(({ index }) => (
                  <Cell
                    key={index}
                    type={columns[index]!.type}
                    value={data?.columns[index - data.firstColumn]?.[top + k - data.firstRow]}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
