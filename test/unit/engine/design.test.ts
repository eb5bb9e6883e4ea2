import { expect, test } from 'vitest';
import { settingsSchema } from '../../../shared/likelihood/settings.ts';
import { columnsOf, fromRows, indices, rowOf } from '../../../shared/matrix.ts';
import { jitteredGrid, spaceFillingDesign } from '../../../workers/likelihood/design.ts';
import { confidenceDrop } from '../../../workers/likelihood/intervals.ts';
import { Region } from '../../../workers/likelihood/region.ts';
import { rankCandidates } from '../../../workers/likelihood/search.ts';
import { explore } from '../../../workers/likelihood/summarise.ts';
import { Random } from '../../../workers/numerics/random.ts';
import { correlation, variance } from '../../../workers/numerics/summaries.ts';
import { growForest, predictForest } from '../../../workers/projection/forest.ts';
import { expectClose, randomMatrix } from '../../support/matrices.ts';

const design = (options) => settingsSchema.parse({ design: options }).design;
const random = new Random(1, 'test');
const rowsOf = (matrix) => indices(matrix.rows).map((i) => [...rowOf(matrix, i)]);
const unit = (name) => ({ name, lower: 0, upper: 1, scale: 'linear' });
const regionOf = (...constraints) =>
  new Region({ parameters: [unit('a'), unit('b')], constants: [{ name: 'k', value: 1 }], constraints });

test('a jittered grid has one point in each cell, and without jitter lies on its nodes', () => {
  const cells = rowsOf(jitteredGrid(2, 12, design({ steps: [3, 4] }), random)).map(
    ([a, b]) => `${Math.floor(3 * a)} ${Math.floor(4 * b)}`,
  );
  expect(new Set(cells).size).toBe(12);
  expect([...jitteredGrid(1, 5, design({ jitterFac: 0 }), random).values]).toEqual([0, 0.25, 0.5, 0.75, 1]);
});

test('max-min thinning keeps the corners and then the middle', () => {
  const kept = rowsOf(jitteredGrid(2, 5, design({ steps: 9, jitterFac: 0 }), random));
  expect(kept.map(String).sort()).toEqual(['0,0', '0,1', '0.5,0.5', '1,0', '1,1']);
});

test.each(['sobol', 'grid'])('a %s design has its full size inside the constraints', (kind) => {
  const points = rowsOf(spaceFillingDesign(regionOf('a < b', '!(a + b > k)'), 100, design({ kind }), random));
  expect(points).toHaveLength(100);
  expect(points.every(([a, b]) => a < b && a + b <= 1)).toBe(true);
});

test('constraints that exclude each other are named together', () => {
  expect(() => spaceFillingDesign(regionOf('a < b', 'b < a'), 10, design({}), random)).toThrow(
    /constraints “a < b” and “b < a” together/,
  );
});

/** A Gaussian log-likelihood with standard deviations 0.05 and correlation 0.8. */
function explored(region, [centreA, centreB]) {
  const at = ([a, b], gradient) => {
    const [x, y] = [(a - centreA) / 0.05, (b - centreB) / 0.05];
    gradient?.set([(0.8 * y - x) / 0.36 / 0.05, (0.8 * x - y) / 0.36 / 0.05]);
    return -(x * x - 1.6 * x * y + y * y) / 0.72;
  };
  const landscape = {
    region,
    likelihood: { at, atRows: (points) => Float64Array.from(rowsOf(points), (point) => at(point)) },
  };
  return explore(
    landscape,
    rankCandidates(landscape, spaceFillingDesign(region, 300, design({}), random)),
    confidenceDrop(0.95),
  );
}

test('profile intervals of a Gaussian likelihood are ± 1.96 standard errors, and open at a bound', () => {
  const { sets } = explored(regionOf(), [0.5, 0.5]);
  expectClose(
    sets[0][0].map(({ point }) => point[0]),
    [0.402, 0.598],
    1e-4,
  );
  expect(explored(regionOf(), [0.5, 0.95]).sets[1][0].map(({ stop }) => stop)).toEqual(['likelihood', 'bound']);
});

test('a maximum beyond a constraint is found on its edge', () => {
  const { peaks, sets } = explored(regionOf('a < b'), [0.55, 0.45]);
  expectClose(peaks[0].point, [0.5, 0.5], 2e-4);
  // On a = b the standard error is 0.05 √((1 + 0.8) / 2).
  expectClose(
    sets[0][0].map(({ point }) => point[0]),
    [0.40703, 0.59297],
    3e-4,
  );
  expect(sets.flat(2).every(({ point: [a, b] }) => a < b)).toBe(true);
});

test('a forest learns a signal, ranks its variable first, and its out-of-bag values do not leak', () => {
  const data = randomMatrix(1500, 4);
  const grow = (target) => {
    const fit = growForest(
      { data, columns: columnsOf(data), target },
      { mtry: 2, nodeSize: 5 },
      indices(60).map((tree) => new Random(1, 'tree', tree)),
      10,
    );
    return { ...fit, heldOut: fit.outOfBagSums.map((sum, i) => sum / fit.outOfBagCounts[i]) };
  };
  const signal = Float64Array.from(rowsOf(data), (row) => Math.abs(row[2]));
  const learnt = grow(signal);
  expect(variance(learnt.heldOut.map((value, i) => value - signal[i])) / variance(signal)).toBeLessThan(0.06);
  expect(learnt.importance[2]).toBeGreaterThan(
    20 * Math.max(learnt.importance[0], learnt.importance[1], learnt.importance[3]),
  );
  expect(predictForest(learnt.trees, fromRows([[0, 0, -1, 0]]))[0]).toBeCloseTo(1, 1);
  const noise = randomMatrix(1500, 1, 9).values;
  const fooled = grow(noise);
  expect(correlation(predictForest(fooled.trees, data), noise)).toBeGreaterThan(0.5);
  expect(Math.abs(correlation(fooled.heldOut, noise))).toBeLessThan(0.1);
});
