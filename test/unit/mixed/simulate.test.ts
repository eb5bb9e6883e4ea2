import { describe, expect, test } from 'vitest';
import { rowOf } from '../../../shared/matrix.ts';
import { matrixOf } from '../../../workers/mixed/matrices.ts';
import { predict } from '../../../workers/mixed/predict.ts';
import { simulate } from '../../../workers/mixed/simulate.ts';
import { summarise } from '../../../workers/mixed/summarise.ts';
import { apply } from '../../../workers/numerics/linear.ts';
import { covariance, dot, mean, variance } from '../../../workers/numerics/summaries.ts';
import { fieldData, fitOf, fixing, tableOf, times } from '../../support/mixed.ts';

const nsim = 8000;
const data = { ...fieldData(12, 5), g: times(12, (i) => i % 3), t: times(12, (i) => i), n: times(12, () => 30) };
const PHI = 0.5;

/** Within four standard errors, for every mean and covariance. */
function expectMoments(simulated, meanOf, covarianceOf) {
  for (let i = 0; i < simulated.rows; i++) {
    expect(Math.abs(mean(rowOf(simulated, i)) - meanOf(i))).toBeLessThan(4 * Math.sqrt(covarianceOf(i, i) / nsim));
    for (let j = 0; j <= i; j++) {
      const error = Math.sqrt((covarianceOf(i, i) * covarianceOf(j, j) + covarianceOf(i, j) ** 2) / nsim);
      expect(Math.abs(covariance(rowOf(simulated, i), rowOf(simulated, j)) - covarianceOf(i, j))).toBeLessThan(
        4 * error,
      );
    }
  }
}

describe.each([
  [
    'Matern(1 | east + north)',
    { nu: 0.5, rho: 0.3 },
    (i, j) => Math.exp(-0.3 * Math.hypot(data.east[i] - data.east[j], data.north[i] - data.north[j])),
  ],
  ['AR1(1 | t)', { ARphi: -0.6 }, (i, j) => (-0.6) ** Math.abs(i - j)],
])('%s with groups', (term, values, correlation) => {
  const fit = fitOf(
    { formula: `y ~ x + ${term} + (1 | g)`, settings: fixing({ ...values, lambda: [2, 0.7], phi: PHI }) },
    data,
  );
  const { fitted, coefficients } = summarise(fit);
  const noise = (i, j) => (i === j ? PHI : 0);
  const through = (design, inner) => (i, j) => dot(rowOf(design, i), apply(inner, rowOf(design, j))) + noise(i, j);
  const theory = {
    marginal: [
      (i) => coefficients[0].estimate + coefficients[1].estimate * data.x[i],
      (i, j) => 2 * correlation(i, j) + 0.7 * Number(data.g[i] === data.g[j]) + noise(i, j),
    ],
    residual: [(i) => fitted[i], noise],
    'ranef|response': [(i) => fitted[i], through(matrixOf(fit, 'ZAL'), matrixOf(fit, 'v_condcov'))],
    predVar: [(i) => fitted[i], through(matrixOf(fit, 'AugX'), matrixOf(fit, 'beta_v_cov'))],
  };

  test.each(Object.keys(theory))('%s simulations have the means and covariances of theory', (type) => {
    expectMoments(simulate(fit, { type, nsim, seed: 1 }), ...theory[type]);
  });

  test('at new rows, draws have the mean and variance of the prediction', () => {
    const table = tableOf({ east: [3, 40], north: [4, 40], x: [1, 3], g: [1, 8], t: [13, 90] });
    const { linear, variance: ofMean } = predict(fit, table);
    const drawn = simulate(fit, { type: 'predVar', nsim, seed: 2 }, table);
    for (const i of [0, 1]) {
      expect(Math.abs(mean(rowOf(drawn, i)) - linear[i])).toBeLessThan(4 * Math.sqrt((ofMean[i] + PHI) / nsim));
      expect(variance(rowOf(drawn, i)) / (ofMean[i] + PHI)).toBeCloseTo(1, 0.9);
    }
  });
});

test.each([
  [{ family: 'poisson' }, (mu) => mu],
  [{ family: 'negbin', settings: fixing({ NB_shape: 3 }) }, (mu) => mu + (mu * mu) / 3],
  [{ family: 'compoisson', link: 'log', settings: fixing({ nu_COMP: 1 }) }, (mu) => mu],
  [
    { family: 'gamma', formula: 'count + 1 ~ x', weights: 'g + 1', settings: fixing({ phi: 0.2 }) },
    (mu, i) => (0.2 * mu * mu) / (data.g[i] + 1),
  ],
])('%j draws with its own mean and variance', (spec, varianceOf) => {
  const fit = fitOf({ formula: 'count ~ x', ...spec }, data);
  const drawn = simulate(fit, { type: 'residual', nsim, seed: 3 });
  summarise(fit).fitted.forEach((mu, i) => {
    expect(Math.abs(mean(rowOf(drawn, i)) - mu)).toBeLessThan(4 * Math.sqrt(varianceOf(mu, i) / nsim));
    expect(variance(rowOf(drawn, i)) / varianceOf(mu, i)).toBeCloseTo(1, 0.6);
  });
});

test('binomial sizes can be replaced, and a seed gives one result', () => {
  const fit = fitOf({ formula: 'cbind(count, n - count) ~ x + (1 | g)', family: 'binomial' }, data);
  const request = { type: 'residual', nsim: 2, seed: 4, sizes: 1e6 };
  const drawn = simulate(fit, request);
  expect(drawn.values[0] / 1e6).toBeCloseTo(summarise(fit).fitted[0], 2);
  expect(simulate(fit, request)).toEqual(drawn);
  expect(simulate(fit, { ...request, seed: 5 })).not.toEqual(drawn);
  const table = tableOf({ x: [0, null], g: [0, 1], m: [0, 5] });
  expect([...simulate(fit, { ...request, sizes: 'm' }, table).values]).toEqual([0, 0, Number.NaN, Number.NaN]);
  expect(() => simulate(fit, { ...request, sizes: undefined }, table)).toThrow('give its “sizes”');
});
