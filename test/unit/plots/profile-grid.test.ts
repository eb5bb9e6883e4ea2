import { expect, test } from 'vitest';
import { indices, rowOf } from '../../../shared/matrix.ts';
import { Region } from '../../../workers/likelihood/region.ts';
import { ProfileGrid } from '../../../workers/profiles/grid.ts';

/** A log-likelihood in the unit box, with a gradient by differences. */
function landscapeOf(logLikelihood, parameters, constraints = []) {
  const at = (point, gradient) => {
    const along = (j, step) => logLikelihood(point.map((x, k) => (k === j ? x + step : x)));
    if (gradient) for (const j of point.keys()) gradient[j] = (along(j, 1e-6) - along(j, -1e-6)) / 2e-6;
    return logLikelihood(point);
  };
  return {
    likelihood: { at, atRows: (points) => Float64Array.from(indices(points.rows), (i) => at(rowOf(points, i))) },
    region: new Region({ parameters, constants: [], constraints }),
  };
}

const box = (names, lower, upper) => names.map((name) => ({ name, lower, upper, scale: 'linear' }));
const nodesFrom = (from, to, count) => Float64Array.from(indices(count), (i) => from + ((to - from) * i) / (count - 1));

test('follows a curved ridge to the exact profiles', () => {
  const ridge = (x, y) => -50 * (x - 0.5) ** 2 - 100 * (y - x) ** 2;
  const landscape = landscapeOf(
    ([x, y, z]) => ridge(x, y) - 2000 * (z - 0.3 - (x - 0.5) ** 2 - (y - 0.5) ** 2) ** 2,
    box(['x', 'y', 'z'], 0, 1),
  );
  const top = Float64Array.of(0.5, 0.5, 0.3);
  const nodes = nodesFrom(0.1, 0.9, 17);
  const curve = new ProfileGrid(landscape, top, [0], [nodes]).solve([], []);
  for (const [i, x] of nodes.entries()) expect(curve[i]).toBeCloseTo(ridge(x, x), 3);

  const across = nodesFrom(0.2, 0.7, 9);
  const pair = new ProfileGrid(landscape, top, [0, 1], [across, nodes]).solve([], []);
  for (const [at, value] of pair.entries())
    expect(value).toBeCloseTo(ridge(across[at % 9], nodes[Math.floor(at / 9)]), 3);
});

test('takes the higher of two ridges, once a simulated point shows the second', () => {
  const first = (x) => -60 * (x - 0.3) ** 2;
  const second = (x) => -1 - 60 * (x - 0.8) ** 2;
  const landscape = landscapeOf(
    ([x, y]) => Math.max(first(x) - 500 * (y - 0.2) ** 2, second(x) - 500 * (y - 0.8) ** 2),
    box(['x', 'y'], 0, 1),
  );
  const nodes = nodesFrom(0, 1, 41);
  const curve = new ProfileGrid(landscape, Float64Array.of(0.3, 0.2), [0], [nodes]).solve(
    [],
    [Float64Array.of(0.93, 0.75)],
  );
  for (const [i, x] of nodes.entries()) expect(curve[i]).toBeCloseTo(Math.max(first(x), second(x)), 3);
});

test('respects a constraint shaped like a heart', () => {
  const user = (unit) => 4 * unit - 2;
  const inHeart = (x, y) => x ** 2 + (y - Math.abs(x) ** (2 / 3)) ** 2 < 1;
  const exact = (x, y) => -((x - 0.3) ** 2) - 4 * (y - 0.9) ** 2;
  const landscape = landscapeOf(
    ([x, y, z]) => exact(user(x), user(y)) - 8 * (user(z) - user(x) / 2) ** 2,
    box(['x', 'y', 'z'], -2, 2),
    ['x^2 + (y - abs(x)^(2/3))^2 < 1'],
  );
  const top = Float64Array.of(0.3, 0.9, 0.15).map((value) => (value + 2) / 4);
  const nodes = nodesFrom(0.11, 0.93, 24);
  const fine = [...nodesFrom(-2, 2, 8001)];
  const highest = (values) => (values.length > 0 ? Math.max(...values) : Number.NaN);
  const byBruteForce = [
    (x) => highest(fine.filter((y) => inHeart(x, y)).map((y) => exact(x, y))),
    (y) => highest(fine.filter((x) => inHeart(x, y)).map((x) => exact(x, y))),
  ];
  for (const axis of [0, 1]) {
    const curve = new ProfileGrid(landscape, top, [axis], [nodes]).solve([], []);
    for (const [i, node] of nodes.entries()) {
      const expected = byBruteForce[axis](user(node));
      if (Number.isNaN(expected)) expect(curve[i]).toBeNaN();
      else expect(Math.abs(curve[i] - expected), `axis ${axis} at ${user(node)}`).toBeLessThan(0.02);
    }
  }

  const pair = new ProfileGrid(landscape, top, [0, 1], [nodes, nodes]).solve([], []);
  expect(Array.from(pair, Number.isFinite)).toEqual(
    Array.from(pair, (_, at) => inHeart(user(nodes[at % 24]), user(nodes[Math.floor(at / 24)]))),
  );
});
