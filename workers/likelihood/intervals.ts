// Profile-likelihood confidence sets, traced outward from every peak by continuation.
import { type Matrix, rowOf } from '../../shared/matrix.ts';
import { cholesky, inverseFromCholesky } from '../numerics/linear.ts';
import type { Maximum } from '../numerics/maximise.ts';
import { chiSquareQuantile } from '../numerics/special.ts';
import { clamp } from '../numerics/summaries.ts';
import { type Candidates, climb, curvatureAt, type Landscape } from './search.ts';

/** How far below the top a confidence region for this many parameters reaches. */
export function confidenceDrop(level: number, parameters = 1): number {
  return chiSquareQuantile(level, parameters) / 2;
}

export interface End extends Maximum {
  /** What ends the interval here. */
  stop: 'likelihood' | 'bound' | 'constraint';
}

export type Piece = [lower: End, upper: End];

const TOLERANCE = 2e-4;
const LONGEST_STEP = 0.08;
const OTHER_STARTS = 3;

class Tracer {
  private readonly landscape: Landscape;
  private readonly axis: number;
  private readonly threshold: number;
  private readonly curvature: Matrix;
  /** How the other parameters move with this one, near the start. */
  private readonly tangent: Float64Array;
  private readonly firstStep: number;
  /** The highest point met, which may be above the supposed maximum. */
  highest: Maximum | undefined;

  constructor(landscape: Landscape, axis: number, threshold: number, curvature: Matrix) {
    const spread = rowOf(inverseFromCholesky(cholesky(curvature)), axis);
    this.landscape = landscape;
    this.axis = axis;
    this.threshold = threshold;
    this.curvature = curvature;
    this.tangent = spread.map((value) => value / spread[axis]!);
    this.firstStep = Math.min(LONGEST_STEP, 0.6 * Math.sqrt(spread[axis]!));
  }

  /** The profile at `position`, searched from `near` moved along `tangent`. */
  private profileAt(position: number, near: Float64Array, tangent: Float64Array): Maximum {
    const distance = position - near[this.axis]!;
    const start = near.map((x, j) => (j === this.axis ? position : x + distance * tangent[j]!));
    const found = climb(this.landscape, start, this.curvature, [this.axis]);
    if (found.value > (this.highest?.value ?? -Infinity)) this.highest = found;
    return found;
  }

  private chord(from: Maximum, to: Maximum): Float64Array {
    const run = to.point[this.axis]! - from.point[this.axis]!;
    return to.value === -Infinity || run === 0 ? this.tangent : to.point.map((x, j) => (x - from.point[j]!) / run);
  }

  /** Narrows a bracket by false position, with a bisection now and then in case one end sticks. */
  private crossing(first: Maximum, beyond: Maximum): End {
    const { axis, threshold } = this;
    let [inside, outside] = [first, beyond];
    const smallest = 1e-5 * Math.abs(beyond.point[axis]! - first.point[axis]!);
    for (let step = 0; Math.abs(outside.point[axis]! - inside.point[axis]!) > smallest && step < 50; step++) {
      const interpolated = (inside.value - threshold) / (inside.value - outside.value);
      const share = outside.value === -Infinity || step % 4 === 3 ? 0.5 : clamp(interpolated, 0.001, 0.999);
      const position = inside.point[axis]! + share * (outside.point[axis]! - inside.point[axis]!);
      const found = this.profileAt(position, inside.point, this.chord(inside, outside));
      if (Math.abs(found.value - threshold) < TOLERANCE) return this.endAt(found, first, beyond);
      if (found.value > threshold) inside = found;
      else outside = found;
    }
    return outside.value === -Infinity ? { ...inside, stop: 'constraint' } : this.endAt(inside, first, beyond);
  }

  /** Along a constraint the likelihood's own gradient is not the profile's slope, so the bracket's chord is taken. */
  private endAt(found: Maximum, inside: Maximum, outside: Maximum): End {
    const { axis } = this;
    const other = outside.value === -Infinity ? found : outside;
    const slope = (other.value - inside.value) / (other.point[axis]! - inside.point[axis]!);
    const constrained = this.landscape.region.constraints.length > 0 && Number.isFinite(slope);
    return { ...found, gradient: constrained ? found.gradient.with(axis, slope) : found.gradient, stop: 'likelihood' };
  }

  private walk(start: Maximum, direction: number): End {
    const bound = Math.max(0, direction);
    let [inside, tangent, step] = [start, this.tangent, this.firstStep];
    while (inside.point[this.axis] !== bound) {
      const next = this.profileAt(clamp(inside.point[this.axis]! + direction * step, 0, 1), inside.point, tangent);
      if (!(next.value >= this.threshold)) return this.crossing(inside, next);
      if (Math.abs(inside.value - next.value) < 0.3) step = Math.min(LONGEST_STEP, 1.5 * step);
      [inside, tangent] = [next, this.chord(inside, next)];
    }
    return { ...inside, stop: 'bound' };
  }

  /** Walks to the end, and goes on if another start shows that the walk had followed a lower ridge. */
  trace(start: Maximum, direction: number, { points }: Candidates): End {
    let end = this.walk(start, direction);
    for (let restarts = 0; restarts < 5 && end.stop !== 'bound' && start.point.length > 1; restarts++) {
      const position = end.point[this.axis]! + direction * 1e-3 * this.firstStep;
      const starts: Float64Array[] = [];
      for (let i = 0; i < points.length && starts.length < OTHER_STARTS; i++) {
        if (direction * (points[i]![this.axis]! - position) > 0) starts.push(points[i]!);
      }
      const still = start.point.map(() => 0);
      const better = starts
        .map((point) => this.profileAt(clamp(position, 0, 1), point, still))
        .find(({ value }) => value > this.threshold + 0.01);
      if (!better) break;
      end = this.walk(better, direction);
    }
    return end;
  }
}

function merged(pieces: Piece[], axis: number): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces.toSorted((a, b) => a[0].point[axis]! - b[0].point[axis]!)) {
    const last = result.at(-1);
    if (!last || piece[0].point[axis]! > last[1].point[axis]!) result.push(piece);
    else if (piece[1].point[axis]! > last[1].point[axis]!) last[1] = piece[1];
  }
  return result;
}

/**
 * For each parameter, where its profile is within `drop` of the first peak. Every peak and every candidate above
 * that threshold ends up inside a piece. `highest` is the best point met on the way.
 */
export function confidenceSets(
  landscape: Landscape,
  peaks: Maximum[],
  candidates: Candidates,
  drop: number,
): { sets: Piece[][]; highest: Maximum } {
  let highest = peaks[0]!;
  const threshold = highest.value - drop;
  const above = candidates.values.findLastIndex((value) => value > threshold + 0.01) + 1;
  const seeds = [
    ...peaks.filter(({ value }) => value > threshold).map(({ point }) => point),
    ...candidates.points.slice(0, above),
  ];
  const topCurvature = curvatureAt(landscape.likelihood, highest.point);
  const sets = Array.from(highest.point, (_, axis) => {
    const pieces: Piece[] = [];
    for (const point of seeds) {
      if (pieces.some(([lower, upper]) => lower.point[axis]! <= point[axis]! && point[axis]! <= upper.point[axis]!))
        continue;
      const tracer = new Tracer(
        landscape,
        axis,
        threshold,
        pieces.length ? curvatureAt(landscape.likelihood, point) : topCurvature,
      );
      const gradient = new Float64Array(point.length);
      const start = { point, value: landscape.likelihood.at(point, gradient), gradient };
      pieces.push([tracer.trace(start, -1, candidates), tracer.trace(start, 1, candidates)]);
      if (tracer.highest && tracer.highest.value > highest.value) highest = tracer.highest;
    }
    return merged(pieces, axis);
  });
  return { sets, highest };
}
