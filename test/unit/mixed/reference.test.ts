// Against lme4, glmmTMB and lm. test/fixtures/mixed/make.R made the data and their answers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { specSchema } from '../../../shared/mixed/analysis.ts';
import { readTable } from '../../../workers/formats/read-table.ts';
import { compareFits } from '../../../workers/mixed/compare.ts';
import { fitModel } from '../../../workers/mixed/fit.ts';
import { profileInterval } from '../../../workers/mixed/intervals.ts';
import { hatDiagonal } from '../../../workers/mixed/matrices.ts';
import { buildModel } from '../../../workers/mixed/model.ts';
import { summarise } from '../../../workers/mixed/summarise.ts';
import { ROOT } from '../../support/cli.ts';
import { fixing } from '../../support/mixed.ts';

const folder = join(ROOT, 'test/fixtures/mixed');
const { cases, profile } = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
const data = await readTable(join(folder, 'data.csv'));
const fitTo = ({ fixed = {}, ...spec }) =>
  fitModel(buildModel(specSchema.parse({ ...spec, settings: fixing(fixed) }), { data }));

test.each(cases.map((one) => [JSON.stringify(one.spec), one]))('%s', (_, { spec, logLik, beta, se, variances }) => {
  const { estimate, coefficients, parameters } = summarise(fitTo(spec));
  expect(estimate.converged).toBe(true);
  expect(estimate.logLik).toBeCloseTo(logLik, 3);
  expect(coefficients.map(({ name }) => name)).toEqual(Object.keys(beta));
  coefficients.forEach((coefficient, j) => {
    expect(Math.abs(coefficient.estimate - beta[coefficient.name])).toBeLessThan(0.003 * coefficient.se);
    if (se) expect(coefficient.se / se[j]).toBeCloseTo(1, 2);
  });
  const ours = parameters.filter(({ name, element }) => name === 'lambda' && !element).map(({ value }) => value);
  expect(ours.sort((a, b) => a - b)).toEqual(variances.map((value) => expect.closeTo(value, 2)));
});

test('a profile interval, a likelihood-ratio test, effects, leverages and the AIC agree with lme4', () => {
  const fit = fitTo({ formula: 'y ~ x + z + (1 | g)' });
  const close = (values) => values.map((value) => expect.closeTo(value, 4));
  const { lower, upper } = profileInterval(fit, 'z', 0.95);
  expect([lower, upper]).toEqual(close(profile.interval));
  const others = ['y ~ x + (1 | g)', 'y ~ x + z', 'y ~ x + w + f + (1 | g)'].map((formula, k) => ({
    formula,
    bootstrap: [99, 19, 0][k],
  }));
  const [own, noSlope, noGroups, unrelated] = compareFits(fit, others, 1);
  expect(own.mAIC).toBeCloseTo(profile.aic, 4);
  expect(noSlope.test).toMatchObject({
    statistic: expect.closeTo(profile.statistic, 4),
    df: 1,
    boundary: false,
    replicates: 99,
  });
  expect(Math.abs(noSlope.test.bootstrapPValue - noSlope.test.pValue)).toBeLessThan(0.15);
  expect(noGroups.test).toMatchObject({ boundary: true, bootstrapPValue: 1 / 20, bartlettPValue: undefined });
  expect(unrelated.test).toBeUndefined();
  expect([...summarise(fit).terms[0].effects[0].values]).toEqual(close(profile.effects));
  expect([...hatDiagonal(fit).slice(0, 10)]).toEqual(close(profile.leverages));
});

test('models are compared by ML even when the fit is by REML', () => {
  const fit = fitTo({ formula: 'y ~ x + z + (1 | g)', method: 'REML' });
  const [, other] = compareFits(fit, [{ formula: 'y ~ x + (1 | g)', bootstrap: 0 }], 1);
  expect(other.test.statistic).toBeCloseTo(profile.statistic, 4);
  expect(profileInterval(fit, 'z', 0.95).lower).toBeCloseTo(profile.interval[0], 4);
});
