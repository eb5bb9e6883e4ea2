import { expect } from 'vitest';
import { Random } from '../../workers/numerics/random.ts';

export function randomMatrix(rows, columns, seed = 1) {
  const random = new Random(seed, 'test matrix');
  return { rows, columns, values: new Float64Array(rows * columns).map(() => random.normal()) };
}

export function expectClose(actual, expected, tolerance = 1e-9) {
  expect(actual.length).toBe(expected.length);
  const worst = [...expected].reduce(
    (most, value, i) => Math.max(most, Math.abs(actual[i] - value) / (1 + Math.abs(value))),
    0,
  );
  expect(worst).toBeLessThan(tolerance);
}

/** Checks a LogDensity's gradient against central differences, and `atRows` against `at`. */
export function expectConsistent(density, point) {
  const gradient = new Float64Array(point.length);
  const value = density.at(point, gradient);
  expectClose(
    gradient,
    point.map((x, j) => (density.at(point.with(j, x + 1e-6)) - density.at(point.with(j, x - 1e-6))) / 2e-6),
    1e-5,
  );
  expectClose(density.atRows({ rows: 1, columns: point.length, values: point }), [value]);
}
