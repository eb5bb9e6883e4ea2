import { fromRows, indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import type { LogDensity } from '../density/mixture.ts';
import { multiply } from '../kernels/dense.ts';
import { apply, cholesky, inverseFromCholesky, symmetricEigen, transpose } from '../numerics/linear.ts';
import { type Maximum, maximiseInBox, type Objective } from '../numerics/maximise.ts';
import { descendingOrder, dot } from '../numerics/summaries.ts';
import type { Region } from './region.ts';

/** A log-likelihood, and where it may be searched. */
export interface Landscape {
  likelihood: LogDensity;
  region: Region;
}

const DIFFERENCE_STEP = 1e-7;
/** The curvature assumed in a flat direction: a standard deviation of a third of the range. */
const LEAST_CURVATURE = 9;

function nudged(point: Float64Array, j: number): Float64Array {
  const moved = point.slice();
  moved[j]! += point[j]! > 0.5 ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
  return moved;
}

/** Row j holds the derivatives of a vector function along coordinate j. */
export function derivatives(evaluate: (point: Float64Array) => ArrayLike<number>, point: Float64Array): Matrix {
  const here = Float64Array.from(evaluate(point));
  return fromRows(
    indices(point.length).map((j) => {
      const moved = nudged(point, j);
      return Float64Array.from(evaluate(moved), (value, k) => (value - here[k]!) / (moved[j]! - point[j]!) || 0);
    }),
  );
}

/** Minus the Hessian, made positive definite. It scales searches, and never enters an interval. */
export function curvatureAt(likelihood: LogDensity, point: Float64Array): Matrix {
  const gradient = new Float64Array(point.length);
  const hessian = derivatives((x) => {
    likelihood.at(x, gradient);
    return gradient;
  }, point);
  const mirrored = transpose(hessian).values;
  const { eigenvalues, eigenvectors } = symmetricEigen({
    ...hessian,
    values: hessian.values.map((value, at) => (value + mirrored[at]!) / 2),
  });
  const stretched = eigenvectors.values.map(
    (value, at) => value * Math.max(LEAST_CURVATURE, Math.abs(eigenvalues[at % point.length]!)),
  );
  return multiply({ ...eigenvectors, values: stretched }, transpose(eigenvectors));
}

/** Constraints are aimed at from this far inside, in standard deviations, so that the result truly satisfies them. */
const INSIDE = 2e-3;

/** The augmented Lagrangian method. The value is −∞ when no feasible point is found. */
function climbAlongConstraints(
  { likelihood, region }: Landscape,
  start: Float64Array,
  curvature: Matrix,
  held: readonly number[],
): Maximum {
  const spread = inverseFromCholesky(cholesky(curvature));
  const slopesAt = (point: Float64Array): Matrix => transpose(derivatives((x) => region.margins(x), point));
  const startSlopes = slopesAt(start);
  const units = region.constraints.map(
    (_, c) => Math.sqrt(dot(rowOf(startSlopes, c), apply(spread, rowOf(startSlopes, c)))) || 1,
  );
  const violations = (point: Float64Array): number[] =>
    region.margins(point).map((margin, c) => margin / units[c]! + INSIDE);
  let multipliers = units.map(() => 0);
  let stiffness = 10;
  const pushes = (point: Float64Array): number[] =>
    violations(point).map((violation, c) => Math.max(0, multipliers[c]! + stiffness * violation));
  const objective: Objective = (point, gradient) => {
    const value = likelihood.at(point, gradient);
    const push = pushes(point);
    if (push.every((amount) => amount === 0)) return value;
    const slopes = slopesAt(point);
    push.forEach((amount, c) => {
      for (let j = 0; j < point.length; j++)
        gradient[j]! -= (amount * slopes.values[c * point.length + j]!) / units[c]!;
    });
    return value - dot(push, push) / (2 * stiffness);
  };
  let best: Maximum = {
    point: start,
    value: region.contains(start) ? likelihood.at(start) : -Infinity,
    gradient: start.map(() => 0),
  };
  for (let round = 0, point = start; round < 12; round++, stiffness *= 4) {
    const found = maximiseInBox(objective, point, curvature, held);
    point = found.point;
    multipliers = pushes(point);
    if (!region.contains(point)) continue;
    const value = likelihood.at(point);
    if (value > best.value) best = { ...found, value };
    if (violations(point).every((violation, c) => multipliers[c] === 0 || Math.abs(violation) < INSIDE)) break;
  }
  return best;
}

/** The local maximum reached from `start` within the region. Coordinates in `held` keep their values. */
export function climb(
  landscape: Landscape,
  start: Float64Array,
  curvature: Matrix,
  held: readonly number[] = [],
): Maximum {
  const free = maximiseInBox((point, gradient) => landscape.likelihood.at(point, gradient), start, curvature, held);
  if (landscape.region.contains(free.point)) return free;
  return climbAlongConstraints(
    landscape,
    start.map((x) => Math.min(1, Math.max(0, x))),
    curvature,
    held,
  );
}

/** Feasible points with their log-likelihoods, the highest first. */
export interface Candidates {
  points: Float64Array[];
  values: number[];
}

export function rankCandidates({ likelihood, region }: Landscape, points: Matrix): Candidates & { rows: number[] } {
  const values = likelihood.atRows(points);
  const order = descendingOrder(values).filter((i) => region.contains(rowOf(points, i)));
  return { rows: order, points: order.map((i) => rowOf(points, i)), values: order.map((i) => values[i]!) };
}

const SEARCH = { certainClimbs: 3, mostClimbs: 16, mostChecks: 150 };

/** Local maxima within `depth` of the highest, which comes first. */
export function findPeaks(landscape: Landscape, { points, values }: Candidates, depth: number): Maximum[] {
  const { likelihood } = landscape;
  const peaks: Maximum[] = [];
  const onSlopeOf = (peak: Maximum, point: Float64Array, value: number): boolean =>
    [0.5, 0.2, 0.8].every(
      (share) =>
        likelihood.at(point.map((x, j) => x + share * (peak.point[j]! - x))) >= Math.min(value, peak.value) - 0.01,
    );
  const high = Math.max(SEARCH.certainClimbs, values.findLastIndex((value) => value > values[0]! - depth) + 1);
  const stride = Math.ceil(high / SEARCH.mostChecks);
  for (
    let i = 0, climbs = 0;
    i < Math.min(high, points.length) && climbs < SEARCH.mostClimbs;
    i += climbs < SEARCH.certainClimbs ? 1 : stride
  ) {
    const start = points[i]!;
    if (climbs >= SEARCH.certainClimbs && peaks.some((peak) => onSlopeOf(peak, start, values[i]!))) continue;
    climbs++;
    const found = climb(landscape, start, curvatureAt(likelihood, start));
    const twin = peaks.findIndex((peak) => onSlopeOf(peak, found.point, found.value));
    if (twin < 0) peaks.push(found);
    else if (found.value > peaks[twin]!.value) peaks[twin] = found;
  }
  peaks.sort((a, b) => b.value - a.value);
  return peaks.filter(({ value }) => value > peaks[0]!.value - depth);
}
