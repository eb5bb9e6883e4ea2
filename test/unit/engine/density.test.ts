import { expect, test } from 'vitest';
import { componentCap, componentRule, mostComponents, powerRule } from '../../../shared/likelihood/components.ts';
import { fromRows, indices, singleRow } from '../../../shared/matrix.ts';
import { fitMixture } from '../../../workers/density/em.ts';
import { MixtureModel } from '../../../workers/density/model.ts';
import { blended } from '../../../workers/density/trend/blend.ts';
import { fitTrend } from '../../../workers/density/trend/fit.ts';
import { TrendModel } from '../../../workers/density/trend/model.ts';
import { GuardedLikelihood } from '../../../workers/likelihood/guard.ts';
import { Random } from '../../../workers/numerics/random.ts';
import { expectClose, expectConsistent } from '../../support/matrices.ts';

const logNormal = (x, mean, sd) => -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));
const random = new Random(1, 'test');

test.each([
  [200, 2, 5, 8],
  [200, 4, 5, 3],
  [5000, 4, 12, 83],
  [17000, 12, 21, 46],
  [1000, 30, 9, 0],
  [30000, 40, 25, 8],
])('the rules for %i rows of %i columns give Infusion’s %i and %i', (rows, columns, power, cap) => {
  expect([powerRule(rows, columns), componentCap(rows, columns), mostComponents(rows, columns)]).toEqual([
    power,
    cap,
    Math.max(1, Math.min(power, cap)),
  ]);
});

test('an expert’s number or range of components is used, within the cap', () => {
  const range = (choice, rows) => [componentRule(choice, rows, 4).least, componentRule(choice, rows, 4).most];
  expect([range('auto', 500), range('max', 500), range('auto', 5000), range(20, 5000), range([2, 50], 500)]).toEqual([
    [1, 7],
    [7, 7],
    [12, 12],
    [20, 20],
    [2, 8],
  ]);
});

test('EM recovers two components, and AIC prefers them to one', () => {
  const data = fromRows(
    indices(40_000).map((i) =>
      i % 4 ? [random.normal(), 2 * random.normal()] : [8 + random.normal() / 2, 5 + random.normal()],
    ),
  );
  const [one, two] = [1, 2].map((components) => fitMixture(data, { components, steps: 80 }, new Random(2, 'test')));
  const large = two.mixture.weights[0] > 0.5 ? 0 : 1;
  expectClose([two.mixture.weights[large]], [0.75], 0.005);
  expectClose(two.mixture.covariances[large].values, [1, 0, 0, 4], 0.07);
  expect(two.aic).toBeLessThan(one.aic - 1000);
});

test('one Gaussian gives the textbook conditional, whatever the design', () => {
  // θ ~ N(0.5, 0.04), and t given θ ~ N(3θ, 0.25).
  const joint = {
    weights: Float64Array.of(1),
    means: singleRow([0.5, 1.5]),
    covariances: [
      fromRows([
        [0.04, 0.12],
        [0.12, 0.61],
      ]),
    ],
  };
  expectClose(
    [new MixtureModel(joint, 1).likelihood(Float64Array.of(2)).at(Float64Array.of(0.9))],
    [logNormal(2, 2.7, 0.5)],
  );
});

const exact = ([a, b], [s, t]) => logNormal(s, 3 * a * a + b, 0.2 * Math.exp(a)) + logNormal(t, 2 * b + 0.5 * s, 0.3);
const joint = fromRows(
  indices(8000).map(() => {
    const [a, b] = [random.uniform(), random.uniform()];
    const s = 3 * a * a + b + 0.2 * Math.exp(a) * random.normal();
    return [a, b, s, 2 * b + 0.5 * s + 0.3 * random.normal()];
  }),
);
const observed = Float64Array.of(1.4, 1.6);
const { trend } = fitTrend(joint, 2, []);
const mixture = new MixtureModel(fitMixture(joint, { components: 8, steps: 25 }, random).mixture, 2);

test('the trend recovers a known conditional density, and draws from it', () => {
  const model = new TrendModel(trend);
  for (const point of [
    [0.55, 0.45],
    [0.4, 0.6],
    [0.65, 0.3],
  ]) {
    expect(Math.abs(model.likelihood(observed).at(Float64Array.from(point)) - exact(point, observed))).toBeLessThan(
      0.15,
    );
  }
  const draws = indices(4000).map(() => model.draw(Float64Array.of(0.5, 0.5), random));
  expectClose(
    [0, 1].map((j) => draws.reduce((sum, draw) => sum + draw[j], 0) / draws.length),
    [1.25, 1.625],
    0.015,
  );
});

test('every analytic gradient equals finite differences', () => {
  const blend = blended({ guide: mixture, density: mixture }, { trend, replicates: [], share: 0.7 }).density;
  for (const point of [Float64Array.of(0.5, 0.4), Float64Array.of(0.2, 0.95)]) {
    for (const model of [mixture, new TrendModel(trend), blend]) expectConsistent(model.likelihood(observed), point);
    expectConsistent(new GuardedLikelihood(mixture.likelihood(observed), mixture.support, 0), point);
  }
});

test('the guard leaves simulated ground alone, and lowers the likelihood beyond it', () => {
  const guarded = new GuardedLikelihood(mixture.likelihood(observed), mixture.support, -4);
  const lowering = (...point) => guarded.raw.at(Float64Array.from(point)) - guarded.at(Float64Array.from(point));
  expect(lowering(0.5, 0.5)).toBeLessThan(1e-6);
  expect(lowering(3, 3)).toBeGreaterThan(10);
});
