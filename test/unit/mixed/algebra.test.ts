// The two linear systems, the gradients and the predictions, against plain dense formulas and differences.
import { describe, expect, test } from 'vitest';
import { fromRows, zeros } from '../../../shared/matrix.ts';
import { SparseCholesky } from '../../../workers/mixed/algebra/sparse-cholesky.ts';
import { CovarianceSystem, cellsOf } from '../../../workers/mixed/covariance-system.ts';
import { estimatedPositions, fitModel } from '../../../workers/mixed/fit.ts';
import { slopeAt } from '../../../workers/mixed/gradient.ts';
import { Laplace } from '../../../workers/mixed/laplace.ts';
import { hatDiagonal, matrixOf } from '../../../workers/mixed/matrices.ts';
import { PrecisionSystem } from '../../../workers/mixed/precision-system.ts';
import { predict } from '../../../workers/mixed/predict.ts';
import { summarise } from '../../../workers/mixed/summarise.ts';
import { apply, cholesky, inverseFromCholesky, logDeterminant } from '../../../workers/numerics/linear.ts';
import { Random } from '../../../workers/numerics/random.ts';
import { dot, sum } from '../../../workers/numerics/summaries.ts';
import { fieldData, fitOf, fixing, matrixTable, modelOf, tableOf, times } from '../../support/mixed.ts';

const N = 70;
const data = {
  ...fieldData(N, 3),
  g: times(N, (i) => i % 7),
  t: times(N, (i) => Math.floor(i / 7) + (i > 40 ? 2 : 0)),
};
// Two rows share a site.
[data.east[1], data.north[1]] = [data.east[0], data.north[0]];
const areas = times(9, String);
const ring = matrixTable(areas, (i, j) => Number([1, 8].includes(Math.abs(i - j))));
const squareOf = (size, element) => fromRows(times(size, (i) => times(size, (j) => element(i, j))));
const withSystem = (model, dense) => ({
  ...model,
  system: dense ? new CovarianceSystem(model.terms, cellsOf(model.terms, N)) : new PrecisionSystem(model.terms),
});

test('the sparse factor solves, and gives the determinant and the inverse on its pattern', () => {
  const side = 18;
  const size = side * side;
  const pairs = times(size, (i) => [
    [i, i],
    ...(i % side ? [[i, i - 1]] : []),
    ...(i >= side ? [[i, i - side]] : []),
  ]).flat();
  const pattern = { rows: Int32Array.from(pairs, ([i]) => i), columns: Int32Array.from(pairs, ([, j]) => j) };
  const sparse = new SparseCholesky(size, [pattern]);
  const positions = sparse.positions(pattern);
  const dense = zeros(size, size);
  const random = new Random(1, 'sparse');
  pairs.forEach(([i, j], k) => {
    sparse.values[positions[k]] =
      dense.values[i * size + j] =
      dense.values[j * size + i] =
        i === j ? 4 : -random.uniform();
  });
  expect(sparse.values.length).toBeLessThan((size * size) / 8);
  expect(sparse.factor()).toBe(true);
  const inverse = inverseFromCholesky(cholesky(dense));
  const x = Float64Array.from(times(size, () => random.normal()));
  expect(sparse.logDeterminant()).toBeCloseTo(logDeterminant(cholesky(dense)), 9);
  expect([...sparse.solve(x)]).toEqual([...apply(inverse, x)].map((value) => expect.closeTo(value, 10)));
  expect(sparse.inverseForms(1, () => x)[0]).toBeCloseTo(dot(x, apply(inverse, x)), 9);
  const selected = sparse.selectedInverse();
  expect([...positions].map((at) => selected[at])).toEqual(
    pairs.map(([i, j]) => expect.closeTo(inverse.values[i * size + j], 11)),
  );
});

const start = (name, value) => ({ role: 'start', name, value });

describe.each([
  [
    {
      formula: 'y ~ x + Matern(1 | east + north) + (x | g)',
      settings: [start('nugget', 0.2), start('coefficients', 0.4)],
    },
  ],
  [{ formula: 'y ~ x + Cauchy(1 | east + north)', distance: { rhoMapping: [1, 2] }, residualFormula: '~ x' }],
  [{ formula: 'count ~ x + Matern(0 + x | east + north %in% g) + AR1(1 | t %in% g)', family: 'negbin' }],
  [{ formula: 'count ~ x + adjacency(1 | g)', family: 'compoisson' }, { adjacencyMatrix: ring }],
  [{ formula: 'exp(y) ~ x + Matern(1 | east + north)', family: 'gamma', link: 'log', distance: { method: 'Earth' } }],
])('%j', (spec, matrices) => {
  const model = modelOf(spec, data, matrices);
  const theta = Float64Array.from(model.parameters, (parameter) => parameter.start);
  const positions = estimatedPositions(model);

  test('both systems give one likelihood, and its gradient matches differences', () => {
    const values = [true, false].map((dense) => {
      const state = new Laplace(withSystem(model, dense));
      const at = (point) => state.profile(point) + (model.linear ? state.restriction() : 0);
      const value = at(theta);
      const { gradient } = slopeAt(state, positions, model.linear);
      positions.forEach((position, j) => {
        const step = 1e-4 * model.parameters[position].scale.slope(theta[position]);
        const [below, above] = [-step, step].map((move) => at(theta.with(position, theta[position] + move)));
        expect(1e4 * step * gradient[j], model.parameters[position].name).toBeCloseTo(5e3 * (above - below), 3);
      });
      return value;
    });
    expect(values[0]).toBeCloseTo(values[1], 6);
  });
});

describe('a Gaussian model with exponential correlation and groups', () => {
  const fresh = { east: [data.east[0], 5, 300], north: [data.north[0], 5, 0], x: [0.3, -1, 2], g: [2, 99, 3] };
  const both = Object.fromEntries(Object.keys(fresh).map((name) => [name, [...data[name], ...fresh[name]]]));
  const shifted = { ...data, y: data.y.map((y, i) => y + Math.sin(5 * data.g[i])) };
  const spec = { formula: 'y ~ x + Matern(1 | east + north) + (1 | g)', settings: fixing({ nu: 0.5, rho: 0.4 }) };
  const parts = [
    (i, j) => Math.exp(-0.4 * Math.hypot(both.east[i] - both.east[j], both.north[i] - both.north[j])),
    (i, j) => Number(both.g[i] === both.g[j]),
    (i, j) => Number(i === j && i < N),
  ];
  const covariance = (variances) => (i, j) => sum(parts.map((part, k) => variances[k] * part(i, j)));
  const precisionOf = (variances) => inverseFromCholesky(cholesky(squareOf(N, covariance(variances))));

  test.each([true, false])('kriging matches the textbook formulas (dense: %s)', (dense) => {
    const fit = fitModel(withSystem(modelOf(spec, shifted), dense));
    const { parameters, coefficients } = summarise(fit);
    const variances = parameters.filter(({ name }) => name === 'lambda' || name === 'phi').map(({ value }) => value);
    const precision = precisionOf(variances);
    const design = [times(N, () => 1), data.x];
    const ofBeta = inverseFromCholesky(cholesky(squareOf(2, (a, b) => dot(design[a], apply(precision, design[b])))));
    const beta = apply(
      ofBeta,
      design.map((column) => dot(column, apply(precision, shifted.y))),
    );
    expect(coefficients[1]).toMatchObject({
      estimate: expect.closeTo(beta[1], 7),
      se: expect.closeTo(Math.sqrt(ofBeta.values[3]), 7),
    });
    const residuals = shifted.y.map((y, i) => y - beta[0] - beta[1] * data.x[i]);
    const effectAt = (row, given) =>
      dot(
        times(N, (j) => covariance(given)(row, j)),
        apply(precisionOf(given), residuals),
      );
    const products = parts.map((part, k) =>
      times(N, (j) =>
        apply(
          precision,
          times(N, (i) => variances[k] * part(i, j)),
        ),
      ),
    );
    const information = squareOf(
      3,
      (a, b) => sum(times(N, (i) => sum(times(N, (j) => products[a][i][j] * products[b][j][i])))) / 2,
    );
    const found = predict(fit, tableOf(fresh));
    for (let r = 0; r < 3; r++) {
      const c = times(N, (j) => covariance(variances)(N + r, j));
      const d = [1, fresh.x[r]].map((value, a) => value - dot(design[a], apply(precision, c)));
      const variance = variances[0] + variances[1] - dot(c, apply(precision, c)) + dot(d, apply(ofBeta, d));
      const effect = effectAt(N + r, variances);
      const jacobian = variances.map(
        (value, k) => (effectAt(N + r, variances.with(k, value * (1 + 1e-6))) - effect) / 1e-6,
      );
      expect(found.linear[r]).toBeCloseTo(beta[0] + beta[1] * fresh.x[r] + effect, 6);
      expect(found.variance[r]).toBeCloseTo(variance, 6);
      const addition = dot(jacobian, apply(inverseFromCholesky(cholesky(information)), jacobian));
      expect((found.varianceWithDispersion[r] - found.variance[r]) / addition).toBeCloseTo(1, 2);
      expect(found.responseVariance[r]).toBeCloseTo(found.varianceWithDispersion[r] + variances[2], 6);
    }
  });

  test('the matrices are consistent with the fit', () => {
    const fit = fitOf(spec, shifted);
    const [hat, loadings, inverse] = ['hat_matrix', 'ZAL', 'left_ginv_unaugmented'].map((name) => matrixOf(fit, name));
    const diagonal = times(hat.rows, (i) => hat.values[i * (hat.rows + 1)]);
    expect(sum(diagonal)).toBeCloseTo(2 + (N - 1) + 7, 7);
    expect([...hatDiagonal(fit)]).toEqual(diagonal.map((value) => expect.closeTo(value, 7)));
    const row = (i) => loadings.values.subarray(i * loadings.columns, (i + 1) * loadings.columns);
    expect(dot(row(9), row(2))).toBeCloseTo(parts[0](9, 2) + 1, 9);
    const [, slope] = summarise(fit).coefficients;
    expect(apply(inverse, shifted.y)[1]).toBeCloseTo(slope.estimate, 7);
    const joint = matrixOf(fit, 'beta_v_cov');
    expect(Math.sqrt(joint.values[joint.columns + 1])).toBeCloseTo(slope.se, 7);
  });
});

test('distances on the Earth, and a scale for each coordinate', () => {
  const places = { a: [2.35, -74, 0], b: [48.85, 40.7, 0], c: [0, 5, 1], y: [1, 2, 4] };
  const between = (formula, distance, rho) =>
    matrixOf(fitOf({ formula, distance, settings: fixing({ rho, nu: 0.5 }) }, places), 'scaled_dist').values[1];
  const radians = Math.PI / 180;
  const [north, south] = [48.85 * radians, 40.7 * radians];
  const angle = Math.acos(
    Math.sin(north) * Math.sin(south) + Math.cos(north) * Math.cos(south) * Math.cos(76.35 * radians),
  );
  expect(between('y ~ Matern(1 | a + b)', { method: 'Earth' }, 1)).toBeCloseTo(6371.009 * angle, 6);
  expect(between('y ~ Matern(1 | a + b)', { method: 'EarthChord' }, 1)).toBeCloseTo(
    2 * 6371.009 * Math.sin(angle / 2),
    6,
  );
  expect(between('y ~ Matern(1 | a + b + c)', { rhoMapping: [1, 1, 2] }, [0.1, 3])).toBeCloseTo(
    Math.hypot(7.635, 0.815, 15),
    9,
  );
});

test('adjacency and supplied matrices are matched by label, in any order', () => {
  const order = [4, 0, 8, 2, 6, 1, 7, 3, 5];
  const covariance = inverseFromCholesky(
    cholesky(squareOf(9, (i, j) => Number(i === j) - 0.4 * ring.columns[j + 1].values[i])),
  );
  const grouped = { ...data, y: data.y.map((y, i) => y + data.g[i] / 2) };
  const shuffled = (element) => matrixTable(order.map(String), (i, j) => element(order[i], order[j]));
  const fixed = (formula, values, matrices) => fitOf({ formula, settings: fixing(values) }, grouped, matrices).logLik;
  expect(fixed('y ~ adjacency(1 | g)', { rho: 0.4 }, { adjacencyMatrix: ring })).toBeCloseTo(
    fixed('y ~ corrMatrix(1 | g)', {}, { correlationMatrix: shuffled((i, j) => covariance.values[9 * i + j]) }),
    6,
  );
  expect(
    fixed('y ~ Matern(1 | g)', { rho: 0.3, nu: 0.5 }, { distanceMatrix: shuffled((i, j) => Math.abs(i - j)) }),
  ).toBeCloseTo(fixed('y ~ AR1(1 | g)', { ARphi: Math.exp(-0.3) }), 6);
});

test('PQL ends where each variance is its sum of squares over its degrees of freedom', () => {
  const fit = fitOf({ formula: 'count ~ x + (1 | g) + (1 | t)', family: 'poisson', method: 'PQL' }, data);
  const leverages = [...hatDiagonal(fit).slice(N)];
  summarise(fit).terms.forEach(({ effects: [{ values }] }, k) => {
    expect(dot(values, values) / (values.length - sum(leverages.splice(0, values.length))) / fit.theta[k]).toBeCloseTo(
      1,
      2,
    );
  });
});

test('REML for counts is a maximum of the restricted likelihood', () => {
  const spec = { formula: 'count ~ x + (1 | t)', family: 'poisson', method: 'REML' };
  const { theta, logLik } = fitOf(spec, data);
  const [below, above] = [0.99, 1.01].map(
    (factor) => logLik - fitOf({ ...spec, settings: fixing({ lambda: factor * theta[0] }) }, data).logLik,
  );
  expect(below).toBeGreaterThan(0);
  expect(above / below).toBeCloseTo(1, 0.5);
});

test('a negative autocorrelation is found, whichever side the search starts on', () => {
  for (let seed = 1; seed <= 8; seed++) {
    const random = new Random(seed, 'series');
    let state = 0;
    const y = times(60, () => {
      state = -0.8 * state + 0.4 * random.normal();
      return state + random.normal();
    });
    const series = { y, t: times(60, (i) => i) };
    const atTruth = fitOf({ formula: 'y ~ AR1(1 | t)', settings: fixing({ ARphi: -0.8 }) }, series).logLik;
    expect(fitOf({ formula: 'y ~ AR1(1 | t)' }, series).logLik).toBeGreaterThan(atTruth - 1e-6);
  }
});
