import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { normalCdf } from '../../../workers/numerics/special.ts';
import { evaluate } from '../../support/formula.ts';

const fixture = (name) => readFileSync(join(import.meta.dirname, '../../fixtures/language', name), 'utf8');
const answers = JSON.parse(fixture('answers.json'));
const rounded = (value) => Number(value.toPrecision(11)) + 0;

test.each(
  fixture('expressions.txt')
    .trim()
    .split(/\r?\n/)
    .map((source, i) => [source, answers[i]]),
)('%s', (source, answer) => {
  expect(evaluate(source).map(rounded)).toEqual(answer.map((text) => rounded(Number(text.replace('Inf', 'Infinity')))));
});

const DRAWS = 40_000;

// Each with its mean, variance, and one value of its distribution function.
test.each([
  ['rnorm(n, 2, 3)', 2, 9, [5, normalCdf(1)]],
  ['runif(n, max = 5, min = 1)', 3, 16 / 12, [2, 0.25]],
  ['rexp(n, 4)', 0.25, 1 / 16, [0.25, 1 - Math.exp(-1)]],
  ['rgamma(n, 0.5, 2)', 0.25, 0.125, [0.25, 2 * normalCdf(1) - 1]],
  ['rgamma(n, shape = 2, scale = 3)', 6, 18, [3, 1 - 2 * Math.exp(-1)]],
  ['rbeta(n, 2, 1)', 2 / 3, 1 / 18, [0.5, 0.25]],
  ['rbeta(n, 0.5, 0.5)', 0.5, 1 / 8, [0.25, 1 / 3]],
  ['rlnorm(n, 0, 0.5)', Math.exp(0.125), Math.exp(0.25) * Math.expm1(0.25), [1, 0.5]],
  ['rweibull(n, 2, 3)', 1.5 * Math.sqrt(Math.PI), 9 * (1 - Math.PI / 4), [3, 1 - Math.exp(-1)]],
  ['rt(n, 10)', 0, 1.25, [1.812461, 0.95]],
  ['rchisq(n, 2)', 2, 4, [2, 1 - Math.exp(-1)]],
  ['atan((rcauchy(n, 1, 2) - 1) / 2)', 0, Math.PI ** 2 / 12, [Math.PI / 4, 0.75]],
  ['rlogis(n)', 0, Math.PI ** 2 / 3, [Math.log(3), 0.75]],
  ['rbinom(n, 10, 0.3)', 3, 2.1, [1, 0.1493083]],
  ['rbinom(n, 1001, 0.5)', 500.5, 250.25, [500, 0.5]],
  ['rbinom(n, 1e9, 1 - 2e-9) - 1e9', -2, 2, [-1, 1 - Math.exp(-2)]],
  ['rpois(n, 2)', 2, 2, [0, Math.exp(-2)]],
  ['rpois(n, 100)', 100, 100, [100, 0.5265622]],
  ['rnbinom(n, 3, 0.4)', 4.5, 11.25, [0, 0.064]],
  ['rnbinom(n, size = 2, mu = 6)', 6, 24, [0, 1 / 16]],
  ['rgeom(n, 0.25)', 3, 12, [0, 0.25]],
  ['sample(4, n, TRUE)', 2.5, 1.25, [1, 0.25]],
  ['sample(c(0, 10), n, replace = TRUE, prob = c(3, 1))', 2.5, 18.75, [0, 0.75]],
])('%s follows its law', (call, mean, variance, [point, probability]) => {
  const [gotMean, gotVariance, gotProbability] = evaluate(
    `n = ${DRAWS}; x = ${call}; c(mean(x), var(x), mean(x <= ${point}))`,
  );
  expect(Math.abs(gotMean - mean)).toBeLessThan(4 * Math.sqrt(variance / DRAWS));
  expect(Math.abs(gotVariance / variance - 1)).toBeLessThan(0.07);
  expect(Math.abs(gotProbability - probability)).toBeLessThan(4 * Math.sqrt((probability * (1 - probability)) / DRAWS));
});

test('sampling without replacement gives each element once, and draws recycle their arguments', () => {
  expect(evaluate('sort(sample(6))')).toEqual([1, 2, 3, 4, 5, 6]);
  expect(evaluate('sort(sample(4:6, 2, prob = c(1, 0, 1)))')).toEqual([4, 6]);
  expect(evaluate('rnorm(4, c(1, 2), 0)')).toEqual([1, 2, 1, 2]);
  expect(evaluate('c(rnorm(1, 0, -1), rpois(1, -1), rbinom(1, 2.5, 0.5))')).toEqual([
    Number.NaN,
    Number.NaN,
    Number.NaN,
  ]);
});
