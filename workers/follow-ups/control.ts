// The mean of 199 likelihood-ratio statistics is uncertain by 10%, often more than the Bartlett correction itself.
// A control variate removes most of that error: for data drawn at θ, f(t | θ + a) / f(t | θ) has a mean of 1, and
// its average over ±a follows the statistic closely when a is the direction in which the hypothesis can fail.
import { columnOf, type Matrix } from '../../shared/matrix.ts';
import type { Replicates } from '../../shared/tasks/follow-ups.ts';
import type { LogDensity } from '../density/mixture.ts';
import { apply, cholesky, solveCholesky } from '../numerics/linear.ts';
import { covariance, dot, mean, standardDeviation, variance } from '../numerics/summaries.ts';
import { gradientOf, type Quantity } from './quantity.ts';

/** In standard errors. */
const STEP = 0.4;
/** With fewer replicates, estimating the control's slope adds more error than the control removes. */
const LEAST_REPLICATES = 50;

/** Points on either side of `origin`, along uncorrelated directions in which the quantities change. */
export function controlPoints(quantities: Quantity[], origin: Float64Array, curvature: Matrix): Float64Array[] {
  const root = cholesky(curvature);
  const directions: Float64Array[] = [];
  for (const quantity of quantities) {
    const rest = directions.reduce(
      (left, direction) => {
        const along = dot(left, apply(curvature, direction));
        return left.map((x, j) => x - along * direction[j]!);
      },
      solveCholesky(root, gradientOf(quantity, origin)),
    );
    const length = Math.sqrt(dot(rest, apply(curvature, rest)));
    if (length > 0) directions.push(rest.map((x) => x / length));
  }
  return directions.flatMap((direction) => [-STEP, STEP].map((step) => origin.map((x, j) => x + step * direction[j]!)));
}

export function controlValue(likelihood: LogDensity, origin: Float64Array, points: Float64Array[]): number {
  const here = likelihood.at(origin);
  return points.reduce((total, point) => total + Math.expm1(likelihood.at(point) - here), 0);
}

/** The mean statistic of one hypothesis, with its standard error. */
export function meanStatistic(replicates: Replicates, hypothesis: number): { value: number; error: number } {
  const statistics = columnOf(replicates.statistics, hypothesis);
  const controls = columnOf(replicates.controls, hypothesis);
  const slope = covariance(statistics, controls) / variance(controls);
  const adjusted = statistics.map((statistic, i) => statistic - slope * controls[i]!);
  const used = statistics.length >= LEAST_REPLICATES && mean(adjusted) > 0 ? adjusted : statistics;
  return { value: mean(used), error: standardDeviation(used) / Math.sqrt(used.length) };
}
