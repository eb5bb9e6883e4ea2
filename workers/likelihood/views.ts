import type { Slice, SurfaceView, TableView } from '../../shared/likelihood/fit.ts';
import type { Inference, Model } from '../../shared/likelihood/model.ts';
import { fromUnit } from '../../shared/likelihood/parameters.ts';
import type { ReferenceTable } from '../../shared/likelihood/surface.ts';
import { columnOf, indices, type Matrix, rowOf, selectRows, thinned, zeros } from '../../shared/matrix.ts';
import type { Maximum } from '../numerics/maximise.ts';
import { clamp, countBelow, quantileOfSorted, sorted } from '../numerics/summaries.ts';
import { confidenceDrop, type Piece } from './intervals.ts';
import { sortRows } from './rows.ts';
import type { Landscape } from './search.ts';

const SHOWN_POINTS = 3000;
const SHOWN_FAILURES = 300;
const HISTOGRAM_BARS = 30;
/** With more parameters than this, slices are made only for neighbouring pairs. */
const MOST_FOR_ALL_PAIRS = 15;

function slice(
  { likelihood, region }: Landscape,
  model: Model,
  top: Maximum,
  sets: Piece[][],
  axes: number[],
  size: number,
): Slice {
  const grids = axes.map((axis) => {
    const [from, to] = [sets[axis]![0]![0].point[axis]!, sets[axis]!.at(-1)![1].point[axis]!];
    const margin = Math.max(0.5 * (to - from), 1e-6);
    const [first, last] = [Math.max(0, from - margin), Math.min(1, to + margin)];
    return Float64Array.from(indices(size), (i) => Math.min(1, first + ((last - first) * i) / (size - 1)));
  });
  const points = zeros(size ** axes.length, top.point.length);
  for (let i = 0; i < points.rows; i++) {
    points.values.set(top.point, i * points.columns);
    axes.forEach((axis, k) => {
      points.values[i * points.columns + axis] = grids[k]![Math.floor(i / size ** k) % size]!;
    });
  }
  const logRatio = new Float32Array(likelihood.atRows(points)).map((value, i) =>
    region.constraints.length === 0 || region.contains(rowOf(points, i)) ? value - top.value : Number.NaN,
  );
  return {
    axes,
    nodes: grids.map((grid, k) => grid.map((unit) => fromUnit(model.parameters[axes[k]!]!, unit))),
    logRatio,
  };
}

interface Plotted {
  table: ReferenceTable;
  units: Matrix;
  rows: number[];
  firstLatestRow: number;
  /** The view of a quick fit is soon replaced, so it is coarser. */
  thorough: boolean;
}

export function surfaceView(
  landscape: Landscape,
  { model, settings }: Inference,
  top: Maximum,
  sets: Piece[][],
  plotted: Plotted,
): SurfaceView {
  const p = model.parameters.length;
  const pairs = indices(p).flatMap((a) =>
    indices(p)
      .slice(a + 1, p > MOST_FOR_ALL_PAIRS ? a + 2 : p)
      .map((b) => [a, b]),
  );
  const detail = plotted.thorough ? 1 : 0.6;
  const size = Math.round(detail * (p === 1 ? 400 : p === 2 ? 50 : p <= 6 ? 32 : 20));
  const shown = thinned(plotted.rows, Math.round(detail ** 2 * SHOWN_POINTS));
  return {
    intervalDrop: confidenceDrop(settings.level),
    regionDrop: confidenceDrop(settings.level, 2),
    slices: (p === 1 ? [[0]] : pairs).map((axes) => slice(landscape, model, top, sets, axes, size)),
    points: selectRows(plotted.table.parameters, shown),
    logRatio: landscape.likelihood.atRows(selectRows(plotted.units, shown)).map((value) => value - top.value),
    firstLatest: countBelow(shown, plotted.firstLatestRow),
  };
}

function histogram(name: string, column: Float64Array, observed: number): TableView['histograms'][number] {
  const ascending = sorted(column.filter(Number.isFinite));
  const from = Math.min(quantileOfSorted(ascending, 0.01), observed);
  const width = (Math.max(quantileOfSorted(ascending, 0.99), observed) - from || 1) / HISTOGRAM_BARS;
  const counts = new Float64Array(HISTOGRAM_BARS);
  for (const value of ascending) counts[clamp(Math.floor((value - from) / width), 0, HISTOGRAM_BARS - 1)]!++;
  const edges = Float64Array.from(indices(HISTOGRAM_BARS + 1), (i) => from + i * width);
  return { name, edges, counts, observed, shareBelow: countBelow(ascending, observed) / ascending.length };
}

export function tableView({ model, observed }: Inference, table: ReferenceTable): TableView {
  const failed = new Set(sortRows(model, table).failed);
  const shown = thinned(indices(table.parameters.rows), SHOWN_POINTS);
  const statistics = selectRows(table.statistics, shown);
  const plotted = [...new Set([...shown, ...thinned([...failed], SHOWN_FAILURES)])];
  return {
    parameters: model.parameters,
    rows: table.parameters.rows,
    failed: failed.size,
    points: selectRows(table.parameters, plotted),
    pointFailed: plotted.map((row) => failed.has(row)),
    histograms: model.statistics.map((name, j) => histogram(name, columnOf(statistics, j), observed[j]!)),
  };
}
