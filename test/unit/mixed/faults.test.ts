import { expect, test } from 'vitest';
import { InputError } from '../../../shared/errors.ts';
import { profileInterval } from '../../../workers/mixed/intervals.ts';
import { predict } from '../../../workers/mixed/predict.ts';
import { warningCodes } from '../../support/cli.ts';
import { fieldData, fitOf, fixing, matrixTable, resultOf, tableOf, times } from '../../support/mixed.ts';

const data = { ...fieldData(24), g: times(24, (i) => 'abc'[i % 3]), id: times(24, (i) => i) };
const labels = ['a', 'b', 'c'];
const spatial = 'y ~ Matern(1 | east + north)';
const supplied = (element, names = labels) => [
  { formula: 'y ~ corrMatrix(1 | g)' },
  {},
  { correlationMatrix: matrixTable(names, element) },
];
const renamed = matrixTable(labels, (i, j) => Number(i === j));
renamed.columns[2].name = 'B2';

test.each([
  ['In the formula, column 5: There is no column “eest” in the data. Did you mean “east”?', { formula: 'y ~ eest' }],
  ['In the residual formula, column 3: There is no column “q”', { formula: 'y ~ x', residualFormula: '~ q' }],
  [
    '“count” is -2 in row 4 of the data, but a count cannot be negative',
    { formula: 'count ~ x', family: 'poisson' },
    { count: data.count.with(3, -2) },
  ],
  [
    '“id - 5” is -5 in row 1 of the data, but a count cannot be negative',
    { formula: 'cbind(count, id - 5) ~ x', family: 'binomial' },
  ],
  ['a count must be a whole number', { formula: 'abs(y) ~ x', family: 'negbin' }],
  ['write cbind(successes, failures)', { formula: 'count ~ x', family: 'binomial' }],
  ['“log(id)” is -Inf in row 1 of the data', { formula: 'y ~ log(id)' }],
  ['“g” must be numbers, but row 1 of the data holds “a”', { formula: 'g ~ x' }],
  [
    '“north” is 91 in row 2 of the data, but a latitude lies between −90° and 90°',
    { formula: spatial, distance: { method: 'Earth' } },
    { north: data.north.with(1, 91) },
  ],
  [
    'not symmetric: row “a”, column “b” holds 0.2, but row “b”, column “a” holds 0.1',
    ...supplied((i, j) => (i === j ? 1 : i < j ? 0.2 : 0.1)),
  ],
  [
    'labels of the correlation matrix do not match: “g” is “c” in row 3',
    ...supplied((i, j) => Number(i === j), ['a', 'b', 'd']),
  ],
  ['it has a row “b” but no such column', { formula: 'y ~ corrMatrix(1 | g)' }, {}, { correlationMatrix: renamed }],
  ['not positive definite', ...supplied((i, j) => (i === j ? 1 : -0.9))],
  ['needs its adjacency matrix', { formula: 'y ~ adjacency(1 | g)' }],
  ['times of an AR1 term must be whole numbers', { formula: 'y ~ AR1(1 | x)' }],
  ['given for “nu”, which this model does not have', { formula: 'y ~ (1 | g)', settings: fixing({ nu: 1 }) }],
  ['must be above 0 and at most 0.5', { formula: spatial, distance: { method: 'Earth' }, settings: fixing({ nu: 1 }) }],
  ['“rhoMapping” has 3 entries', { formula: spatial, distance: { rhoMapping: [1, 1, 2] } }],
  ['has no link “logit”', { formula: 'y ~ x', link: 'logit' }],
  ['Prior weights need the Gaussian or the Gamma family', { formula: 'count ~ x', family: 'poisson', weights: 'east' }],
  ['no variation left', { formula: 'I(2 * x) ~ x' }],
])('%s', (message, spec, changes = {}, matrices = {}) => {
  const attempt = () => fitOf(spec, { ...data, ...changes }, matrices);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test('a model too large for memory is refused before anything is allocated', () => {
  const many = times(60_000, (i) => i);
  expect(() => fitOf({ formula: 'y ~ Matern(1 | a)' }, { a: many, y: many.map(Math.sin) })).toThrow(
    /60,000 correlated sites.*limit is 8,000/,
  );
});

test('new rows with an unknown level or column are refused, and those with gaps get no prediction', () => {
  const fit = fitOf({ formula: 'y ~ poly(x, 2) + g' }, data);
  expect(() => predict(fit, tableOf({ x: [1], g: ['z'] }))).toThrow('“g” is “z” in row 1 of the new data');
  expect(() => predict(fit, tableOf({ g: ['a'] }))).toThrow('no column “x” in the new data');
  const { linear } = predict(fit, tableOf({ x: [null, data.x[1]], g: ['a', 'b'] }));
  expect([...linear]).toEqual([Number.NaN, expect.closeTo(fit.state.rows.eta[1], 10)]);
});

test.each([
  [[], { formula: 'y ~ x' }],
  [['missing-values'], { formula: 'y ~ x' }, { x: data.x.with(2, null) }],
  [['collinear-column'], { formula: 'y ~ x + I(3 * x - 1)' }],
  [['variance-at-zero'], { formula: 'y ~ (1 | g)' }, { y: times(24, (i) => Math.floor(i / 3)) }],
  [['estimate-at-bound'], { formula: 'count ~ 1', family: 'negbin' }, { count: times(24, (i) => 3 + (i % 2)) }],
  [['estimate-at-bound'], { formula: 'y ~ x', settings: [{ role: 'upper', name: 'phi', value: 0.01 }] }],
  [['separation'], { formula: 'I(x > 0) ~ x', family: 'binomial' }],
  [['separation'], { formula: 'count ~ g', family: 'poisson' }, { count: times(24, (i) => (i % 3) * (1 + (i % 4))) }],
  [['not-identified'], { formula: 'y ~ (1 | id)' }],
])('warns of %j for %j', (codes, spec, changes = {}) => {
  expect(warningCodes(resultOf(spec, { ...data, ...changes }))).toEqual(codes);
});

test('distances that no points could have are not passed in silence', () => {
  const distanceMatrix = matrixTable(labels, (i, j) => [0, 0.1, 9][Math.abs(i - j)]);
  const spec = { formula: 'y ~ Matern(1 | g)', settings: fixing({ rho: 1, nu: 0.5, lambda: 0.01 }) };
  expect(warningCodes(resultOf(spec, data, { distanceMatrix }))).toEqual(['invalid-correlation']);
});

test('under separation the profile interval is open on one side', () => {
  const count = times(24, (i) => (i % 3 === 2 ? 0 : 1 + (i % 4)));
  const { lower, upper } = profileInterval(
    fitOf({ formula: 'count ~ g', family: 'poisson' }, { ...data, count }),
    'gc',
    0.95,
  );
  // With no counts in 8 rows, against 20 in the 8 of the baseline, the deviance is 40 log(1 + e^β).
  expect([lower, upper]).toEqual([Number.NaN, expect.closeTo(Math.log(Math.expm1(3.841459 / 40)), 3)]);
});

test('a calendar year serves as well as a centred one, in a random slope and in the residual formula', () => {
  const grouped = { ...fieldData(72), g: times(72, (i) => i % 6), t: times(72, (i) => Math.floor(i / 6) - 5) };
  grouped.y = grouped.y.map((y, i) => y + 2 * Math.sin(grouped.g[i]) + 0.4 * Math.cos(2 * grouped.g[i]) * grouped.t[i]);
  const spec = { formula: 'y ~ t + (t | g)', residualFormula: '~ t' };
  const [centred, calendar] = [0, 2010].map((shift) =>
    resultOf(spec, { ...grouped, t: grouped.t.map((t) => t + shift) }),
  );
  expect(calendar).toMatchObject({ logLik: expect.closeTo(centred.logLik, 6), warnings: [] });
  expect(calendar.lambda[0][1]).toBeCloseTo(centred.lambda[0][1], 4);
  expect(calendar.residualFixed.t).toBeCloseTo(centred.residualFixed.t, 4);
  const held = resultOf({ ...spec, settings: fixing({ coefficients: centred.correlation.coefficients }) }, grouped);
  expect(held.logLik).toBeCloseTo(centred.logLik, 6);
});

test('the units and origin of the variables do not matter', () => {
  const large = fieldData(80);
  const formula = 'y ~ x + Matern(1 | east + north)';
  const plain = resultOf({ formula }, large);
  const moved = (name, factor, shift) => large[name].map((value) => factor * value + shift);
  const scaled = resultOf(
    { formula },
    { east: moved('east', 1e4, 5e6), north: moved('north', 1e4, 0), x: moved('x', 1e5, 2e9), y: moved('y', 1e-6, 1) },
  );
  expect(scaled.logLik + 80 * Math.log(1e-6)).toBeCloseTo(plain.logLik, 5);
  expect(scaled.fixed.x.se * 1e11).toBeCloseTo(plain.fixed.x.se, 4);
});
