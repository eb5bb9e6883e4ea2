// Finds observed statistics that the model does not produce.
import { columnOf, indices, type Matrix, rowOf, selectRows, singleRow, thinned } from '../../shared/matrix.ts';
import type { DensityModel } from '../density/model.ts';
import { multiply } from '../kernels/dense.ts';
import { centred, cholesky, columnMeans, covarianceMatrix, inverseFromCholesky } from '../numerics/linear.ts';
import type { Random } from '../numerics/random.ts';
import { descendingOrder, maximum, minimum, sorted } from '../numerics/summaries.ts';
import { basesOf, evaluateBases } from '../projection/bases.ts';

const TAIL_ROWS = 10;
const SAMPLE_SIZE = 20_000;
/** Observed values may be typed with few digits, so relations among statistics hold only to this variance. */
const ROUNDING_VARIANCE = 1e-4;

/** Statistics beyond all simulated values, by more than the spread of the outermost ones. */
export function beyondRange(statistics: Matrix, rows: number[], observed: Float64Array): number[] {
  const sample = selectRows(statistics, thinned(rows, SAMPLE_SIZE));
  return indices(statistics.columns).filter((j) => {
    const value = observed[j]!;
    const column = columnOf(sample, j);
    if (value >= minimum(column) && value <= maximum(column)) return false;
    const ascending = sorted(rows.map((i) => statistics.values[i * statistics.columns + j]!));
    const [least, most, slack] = [ascending[0]!, ascending.at(-1)!, 1e-6 * Math.abs(value)];
    return (
      value < 2 * least - ascending[TAIL_ROWS]! - slack || value > 2 * most - ascending.at(-1 - TAIL_ROWS)! + slack
    );
  });
}

/** Per statistic: how far the observed value is from what the others predict, relative to the farthest simulation. */
export function discordance(near: Matrix, observed: Float64Array): Float64Array {
  const worst = new Float64Array(near.columns);
  if (near.rows < 10 * near.columns) return worst;
  const all = indices(near.columns).flatMap((j) => basesOf(j, columnOf(near, j)));
  for (const kind of ['score', 'plain']) {
    const bases = all.filter((basis) => basis.kind === kind);
    const values = evaluateBases(bases, near);
    const centre = columnMeans(values);
    const covariance = covarianceMatrix(values);
    for (const j of indices(near.columns)) rowOf(covariance, j)[j]! += ROUNDING_VARIANCE;
    const precision = inverseFromCholesky(cholesky(covariance));
    const residuals = multiply(centred(values, centre), precision);
    multiply(centred(evaluateBases(bases, singleRow(observed)), centre), precision).values.forEach((residual, j) => {
      const usual = Math.max(
        1.3 * maximum(columnOf(residuals, j).map(Math.abs)),
        5 * Math.sqrt(rowOf(precision, j)[j]!),
      );
      worst[j] = Math.max(worst[j]!, Math.abs(residual) / usual);
    });
  }
  return worst;
}

const DRAWS = 100;
const DENSITY_MARGIN = 6;

/** Whether, even at the estimate, the observation is far less likely than anything that the fitted model draws there. */
export function isImplausible(
  density: DensityModel,
  estimate: Float64Array,
  observed: Float64Array,
  random: Random,
): boolean {
  const limit = density.likelihood(observed).at(estimate) + DENSITY_MARGIN;
  return indices(DRAWS).every(() => density.likelihood(density.draw(estimate, random)).at(estimate) > limit);
}

/** The statistics farthest from the simulations near the estimate. */
export function mostUnusual(near: Matrix, observed: Float64Array): number[] {
  const centre = columnMeans(near);
  const distances = centre.map((mean, j) => {
    const column = columnOf(near, j);
    return Math.abs(observed[j]! - mean) / (maximum(column) - minimum(column) || Infinity);
  });
  return descendingOrder(distances).filter((j) => distances[j]! >= 0.7 * maximum(distances));
}
