import { describe, expect, test } from 'vitest';
import { fromRows, indices, rowOf } from '../../../shared/matrix.ts';
import { matern } from '../../../workers/mixed/matern.ts';
import { cholesky, solveCholesky } from '../../../workers/numerics/linear.ts';
import { Random } from '../../../workers/numerics/random.ts';
import { dot, sum } from '../../../workers/numerics/summaries.ts';
import { drawBinomial } from '../../../workers/numerics/variates.ts';
import { outsideHull } from '../../../workers/replicated/clouds.ts';
import { estimateCovariance, Kriging } from '../../../workers/replicated/kriging.ts';
import { expectedImprovement } from '../../../workers/replicated/propose.ts';
import { smoothShares } from '../../../workers/replicated/tail.ts';

const random = new Random(1, 'design');
const distinct = indices(50).map(() => Float64Array.of(random.uniform(), random.uniform()));
const rows = [...distinct, ...distinct.slice(0, 10)];
const points = fromRows(rows);
const truth = ([a, b]) => Math.sin(5 * a) + 2 * b * b;
const shape = Float64Array.from(rows, ([a]) => 0.5 + a);
const values = Float64Array.from(rows, (point, i) => truth(point) + 0.1 * Math.sqrt(shape[i]) * random.normal());
const ones = rows.map(() => 1);

/** The textbook formulas, with nothing shared or cached. */
function plainKriging({ scales, variance, noiseFactor }) {
  const kernel = (a, b) => variance * matern(Math.hypot(...a.map((x, j) => scales[j] * (x - b[j]))), 4);
  const lower = cholesky(
    fromRows(rows.map((a, i) => rows.map((b, k) => kernel(a, b) + (i === k ? noiseFactor * shape[i] : 0)))),
  );
  const form = (x, y) => dot(x, solveCholesky(lower, y));
  const constant = form(ones, values) / form(ones, ones);
  const residuals = values.map((value) => value - constant);
  const across = (point) => rows.map((row) => kernel(point, row));
  const halfLogDet = sum(rows.map((_, i) => Math.log(rowOf(lower, i)[i])));
  return {
    restricted: -halfLogDet - (Math.log(form(ones, ones)) + form(residuals, residuals)) / 2,
    mean: (point) => constant + form(across(point), residuals),
    covariance: (a, b) =>
      kernel(a, b) -
      form(across(a), across(b)) +
      ((1 - form(ones, across(a))) * (1 - form(ones, across(b)))) / form(ones, ones),
  };
}

describe('kriging', () => {
  const covariance = estimateCovariance({ points, values, shape, known: shape.map(() => 0), noiseFactors: [1e-5, 10] });
  const kriging = new Kriging(
    points,
    covariance,
    shape.map((value) => value * covariance.noiseFactor),
  );
  const plain = plainKriging(covariance);
  const targets = [Float64Array.of(0.3, 0.6), Float64Array.of(0.35, 0.5), Float64Array.of(1.2, -0.1), rows[3]];

  test('REML finds the maximum of the restricted likelihood, and the true noise', () => {
    const { scales, variance, noiseFactor } = covariance;
    for (const factor of [0.8, 1.25]) {
      const changes = [
        { variance: factor * variance },
        { noiseFactor: factor * noiseFactor },
        ...indices(2).map((j) => ({ scales: scales.with(j, factor * scales[j]) })),
      ];
      for (const change of changes)
        expect(plainKriging({ ...covariance, ...change }).restricted).toBeLessThan(plain.restricted);
    }
    expect(Math.abs(Math.sqrt(noiseFactor) - 0.1)).toBeLessThan(0.025);
  });

  test('predicts as the plain formulas do, with a gradient and covariances', () => {
    const surface = kriging.smooth(values);
    const sites = kriging.sites(fromRows(targets));
    const withFirst = kriging.covariances(sites[0], sites, fromRows(targets));
    const all = surface.atRows(fromRows(targets));
    targets.forEach((point, i) => {
      const gradient = new Float64Array(2);
      expect(surface.at(point, gradient)).toBeCloseTo(plain.mean(point), 7);
      expect(all[i]).toBeCloseTo(plain.mean(point), 7);
      const slope = (plain.mean(point.with(1, point[1] + 1e-4)) - plain.mean(point.with(1, point[1] - 1e-4))) / 2e-4;
      expect(gradient[1]).toBeCloseTo(slope, 4);
      expect(kriging.varianceAt(sites[i])).toBeCloseTo(plain.covariance(point, point), 7);
      expect(withFirst[i]).toBeCloseTo(plain.covariance(targets[0], point), 7);
    });
  });
});

test('smoothed shares are nearer the true probabilities than the counts are', () => {
  const probability = (point) => 1 / (1 + Math.exp(3 - truth(point)));
  const counts = rows.map((point) => drawBinomial(random, 200, probability(point)));
  const logits = smoothShares(
    points,
    counts,
    rows.map(() => 200),
  ).atRows(points);
  const error = (share) => sum(rows.map((point, i) => (share(i) - probability(point)) ** 2));
  expect(error((i) => 1 / (1 + Math.exp(-logits[i])))).toBeLessThan(0.4 * error((i) => counts[i] / 200));
});

test('expected improvement is the mean of the positive part of a normal law', () => {
  const nodes = indices(4000).map((i) => (i - 2000) / 200);
  const integral = sum(
    nodes.map((z) => (Math.max(0, -0.4 + 1.5 * z) * Math.exp(-(z * z) / 2)) / Math.sqrt(2 * Math.PI) / 200),
  );
  expect(expectedImprovement(-0.4, 1.5)).toBeCloseTo(integral, 5);
  expect(expectedImprovement(-1, 0)).toBe(0);
});

test('an observation is outside a cloud when it is outside its hull, even within the range of each statistic', () => {
  const triangle = fromRows(
    distinct
      .map(([a, b]) => (a + b < 1 ? [a, b] : [1 - a, 1 - b]))
      .concat([
        [0, 0],
        [1, 0],
        [0, 1],
      ]),
  );
  const outside = (...point) => outsideHull(triangle, Float64Array.from(point));
  expect([outside(0.3, 0.3), outside(0.48, 0.48), outside(0.52, 0.52), outside(-0.02, 0.5)]).toEqual([
    false,
    false,
    true,
    true,
  ]);
});
