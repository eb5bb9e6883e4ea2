import { indices, type Matrix } from '../../shared/matrix.ts';
import { apply, solveCholesky, submatrix, tryCholesky } from './linear.ts';
import { clamp, dot } from './summaries.ts';

/** Returns a function's value at x and writes its gradient. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

export interface Maximum {
  point: Float64Array;
  value: number;
  gradient: Float64Array;
}

const MOST_STEPS = 200;
const LEAST_GAIN = 1e-7;

/** The BFGS update of the curvature (minus the Hessian), damped as by Powell so that it stays positive definite. */
function updateCurvature(curvature: Matrix, step: Float64Array, slopeLoss: Float64Array): void {
  const expected = apply(curvature, step);
  const expectedBend = dot(step, expected);
  const actualBend = dot(step, slopeLoss);
  if (!(expectedBend > 0) || !Number.isFinite(actualBend)) return;
  const trust = actualBend >= 0.2 * expectedBend ? 1 : (0.8 * expectedBend) / (expectedBend - actualBend);
  const change = slopeLoss.map((loss, i) => trust * loss + (1 - trust) * expected[i]!);
  const bend = dot(step, change);
  const n = step.length;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      curvature.values[i * n + j]! += (change[i]! * change[j]!) / bend - (expected[i]! * expected[j]!) / expectedBend;
    }
  }
}

/** The Newton step in the coordinates that are neither held nor pressed against a bound. */
function newtonStep({ point, gradient }: Maximum, curvature: Matrix, movable: number[]): Float64Array {
  const pressed = (i: number, push: number): boolean => (point[i]! <= 0 && push < 0) || (point[i]! >= 1 && push > 0);
  let free = movable.filter((i) => !pressed(i, gradient[i]!));
  for (;;) {
    const step = new Float64Array(point.length);
    const lower = tryCholesky(submatrix(curvature, free));
    if (!lower) return step;
    solveCholesky(
      lower,
      free.map((i) => gradient[i]!),
    ).forEach((move, k) => {
      step[free[k]!] = move;
    });
    const stillFree = free.filter((i) => !pressed(i, step[i]!));
    if (stillFree.length === free.length) return step;
    free = stillFree;
  }
}

/**
 * A local maximum in the unit box, by projected quasi-Newton steps. `curvature` is a guess at minus the Hessian.
 * The coordinates in `held` keep their starting values.
 */
export function maximiseInBox(
  objective: Objective,
  start: Float64Array,
  guess: Matrix,
  held: readonly number[] = [],
): Maximum {
  const evaluate = (point: Float64Array): Maximum => {
    const gradient = new Float64Array(point.length);
    return { point, value: objective(point, gradient), gradient };
  };
  const movable = indices(start.length).filter((i) => !held.includes(i));
  const curvature = { ...guess, values: guess.values.slice() };
  let current = evaluate(start.map((x) => clamp(x, 0, 1)));
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { point, value, gradient } = current;
    const direction = newtonStep(current, curvature, movable);
    const promise = dot(direction, gradient);
    if (!(promise > LEAST_GAIN)) break;
    let next: Maximum | undefined;
    for (let length = 1; !next && length * promise > LEAST_GAIN / 100; length /= 3) {
      const trial = evaluate(point.map((x, i) => clamp(x + length * direction[i]!, 0, 1)));
      if (trial.value > value) next = trial;
    }
    if (!next) break;
    updateCurvature(
      curvature,
      next.point.map((x, i) => x - point[i]!),
      next.gradient.map((slope, i) => gradient[i]! - slope),
    );
    current = next;
  }
  return current;
}
