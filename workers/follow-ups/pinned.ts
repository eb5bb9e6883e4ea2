// Maximisation with quantities held at given values.
import type { Pin } from '../../shared/follow-ups/answers.ts';
import type { Model } from '../../shared/likelihood/model.ts';
import { toUnit } from '../../shared/likelihood/parameters.ts';
import { indices, type Matrix, rowOf } from '../../shared/matrix.ts';
import { climb, type Landscape } from '../likelihood/search.ts';
import { cholesky, solveCholesky } from '../numerics/linear.ts';
import type { Maximum } from '../numerics/maximise.ts';
import { clamp, dot, maximum } from '../numerics/summaries.ts';
import { gradientOf, type Quantity, quantityOf } from './quantity.ts';

/** Draws a quantity towards `target`, with a cost of STIFFNESS / 2 at a distance of `stride`. */
export interface Spring {
  quantity: Quantity;
  target: number;
  stride: number;
}

/** Parameters held at positions in the unit box, and derived quantities held at values. */
export interface Hypothesis {
  held: { axis: number; position: number }[];
  derived: { quantity: Quantity; value: number }[];
}

const STIFFNESS = 100;
const LONGEST_MOVE = 0.08;
const MOST_HALVINGS = 16;
const MOST_ROUNDS = 40;
/** In strides. */
const TOLERANCE = 1e-3;

export function hypothesisOf(model: Model, pins: Pin[]): Hypothesis {
  const hypothesis: Hypothesis = { held: [], derived: [] };
  for (const pin of pins) {
    const quantity = quantityOf(model, pin);
    const { axis } = quantity;
    if (axis === undefined) hypothesis.derived.push({ quantity, value: pin.value });
    else hypothesis.held.push({ axis, position: toUnit(model.parameters[axis]!, pin.value) });
  }
  return hypothesis;
}

/** The hypothesis that these quantities have the values that they have at `point`. */
export function hypothesisAt(quantities: Quantity[], point: Float64Array): Hypothesis {
  return {
    held: quantities.flatMap(({ axis }) => (axis === undefined ? [] : [{ axis, position: point[axis]! }])),
    derived: quantities.flatMap((quantity) =>
      quantity.axis === undefined ? [{ quantity, value: quantity.at(point) }] : [],
    ),
  };
}

export function withHeld({ held }: Hypothesis, point: Float64Array): Float64Array {
  const moved = point.slice();
  for (const { axis, position } of held) moved[axis] = position;
  return moved;
}

/** Half a standard error of the quantity near `point`; less if that crosses much of the box, or bends the quantity. */
export function strideOf(quantity: Quantity, point: Float64Array, curvature: Matrix): number {
  const gradient = gradientOf(quantity, point);
  const direction = solveCholesky(cholesky(curvature), gradient);
  const variance = dot(gradient, direction);
  const here = quantity.at(point);
  const bends = (change: number): boolean => {
    const moved = point.map((x, j) => x + (change / variance) * direction[j]!);
    return moved.every((x) => x >= 0 && x <= 1) && Math.abs((quantity.at(moved) - here) / change - 1) > 0.5;
  };
  let stride = Math.min(Math.sqrt(variance) / 2, (LONGEST_MOVE * variance) / maximum(direction.map(Math.abs)));
  for (let halving = 0; halving < MOST_HALVINGS && (bends(stride) || bends(-stride)); halving++) stride /= 2;
  return stride;
}

/**
 * The local maximum of the log-likelihood less the springs' costs, with its own log-likelihood. Wherever the quantities
 * come to rest, that point is exactly on their profile: no other with the same values costs less.
 */
export function climbOnSprings(
  { likelihood, region }: Landscape,
  springs: Spring[],
  start: Float64Array,
  curvature: Matrix,
  held: number[] = [],
): Maximum {
  const stiffened = { ...curvature, values: curvature.values.slice() };
  for (const { quantity, stride } of springs) {
    const slopes = gradientOf(quantity, start).map((slope) => slope / stride);
    for (const i of indices(start.length))
      for (const j of indices(start.length)) rowOf(stiffened, i)[j]! += STIFFNESS * slopes[i]! * slopes[j]!;
  }
  const at = (point: Float64Array, gradient?: Float64Array): number => {
    let value = likelihood.at(point, gradient);
    for (const { quantity, target, stride } of springs) {
      const stretch = (quantity.at(point) - target) / stride;
      value -= (STIFFNESS * stretch * stretch) / 2;
      if (!gradient) continue;
      for (const [j, slope] of gradientOf(quantity, point).entries())
        gradient[j]! -= (STIFFNESS * stretch * slope) / stride;
    }
    return value;
  };
  const atRows = (points: Matrix): Float64Array => Float64Array.from(indices(points.rows), (i) => at(rowOf(points, i)));
  const found = climb({ likelihood: { at, atRows }, region }, start, stiffened, held);
  return { ...found, value: Number.isFinite(found.value) ? likelihood.at(found.point) : -Infinity };
}

/** The local maximum under a hypothesis, by the method of multipliers. Its value is −∞ when none is reached. */
export function climbUnder(
  landscape: Landscape,
  hypothesis: Hypothesis,
  start: Float64Array,
  curvature: Matrix,
): Maximum {
  const { derived } = hypothesis;
  const held = hypothesis.held.map(({ axis }) => axis);
  let found = { point: withHeld(hypothesis, start), value: -Infinity, gradient: start.map(() => 0) } as Maximum;
  if (derived.length === 0) return climb(landscape, found.point, curvature, held);
  let lags = derived.map(() => 0);
  for (let round = 0, reach = 4; round < MOST_ROUNDS; round++, reach *= 1.5) {
    const springs = derived.map(({ quantity, value }, k) => {
      // Where the quantity is flat, any stride will do that keeps the spring finite.
      const stride = strideOf(quantity, found.point, curvature) || 1e-6 * (Math.abs(value) || 1);
      const here = quantity.at(found.point);
      return { quantity, stride, target: here + stride * (clamp((value - here) / stride, -reach, reach) + lags[k]!) };
    });
    found = climbOnSprings(landscape, springs, found.point, curvature, held);
    if (found.value === -Infinity) break;
    const reached = derived.map(({ quantity }) => quantity.at(found.point));
    if (springs.every(({ stride }, k) => Math.abs(reached[k]! - derived[k]!.value) < TOLERANCE * stride)) return found;
    lags = springs.map(({ target, stride }, k) => (target - reached[k]!) / stride);
  }
  return { ...found, value: -Infinity };
}
