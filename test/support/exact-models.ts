// Models whose statistics determine the exact likelihood. `logLik(θ, observed)` is that likelihood, up to a constant.
import { readLikelihoodFile } from '../../shared/likelihood/analysis-file.ts';
import { readModel } from '../../shared/likelihood/model.ts';
import { Random } from '../../workers/numerics/random.ts';
import { logGamma } from '../../workers/numerics/special.ts';
import { simulatorFor } from '../../workers/simulation/simulator.ts';
import { exactFit } from './exact-intervals.ts';
import { normalLogLikelihood } from './normal-model.ts';

const range = (lower, upper, scale = 'linear') => ({ lower, upper, scale });
const count = (n) => Array.from({ length: n }, (_, i) => i + 1);
const repeated = (stem, n, formula) => Object.fromEntries(count(n).map((i) => [`${stem}${i}`, formula(i)]));

const normal = {
  parameters: { mu: range(2.8, 5.2), s2: range(0.4, 2.4) },
  truth: [4, 1],
  steps: ['x = rnorm(40, mu, sqrt(s2))'],
  statistics: { mean: 'mean(x)', var: 'var(x)' },
  logLik: ([mu, s2], observed) => normalLogLikelihood(mu, s2, observed),
  simulations: 5000,
};
const wideNormal = { ...normal, parameters: { mu: range(0, 10), s2: range(0.1, 6) } };

/** The Cholesky factor C of a covariance matrix, from the second moments M of 50 draws. */
function covariance(size, simulations) {
  const cells = count(size).flatMap((i) => count(i).map((j) => [i, j]));
  const at = (i, j) => (i * (i - 1)) / 2 + j - 1;
  return {
    parameters: Object.fromEntries(cells.map(([i, j]) => [`c${i}${j}`, i === j ? range(0.3, 2.5) : range(-1.5, 1.5)])),
    truth: cells.map(([i, j]) => (i === j ? 1 + 0.1 * (i % 3) : 0.4 * (-1) ** (i + j))),
    steps: count(size).flatMap((i) => [
      `z${i} = rnorm(50)`,
      `x${i} = ${count(i)
        .map((j) => `c${i}${j} * z${j}`)
        .join(' + ')}`,
    ]),
    statistics: Object.fromEntries(cells.map(([i, j]) => [`m${i}${j}`, `mean(x${i} * x${j})`])),
    // −50 (log det C + trace(C⁻¹ M C⁻ᵀ) / 2)
    logLik(c, observed) {
      const moments = Object.values(observed);
      const inverse = new Array(c.length);
      let total = 0;
      for (let i = 1; i <= size; i++) {
        for (let j = 1; j <= i; j++) {
          let rest = Number(i === j);
          for (let k = j; k < i; k++) rest -= c[at(i, k)] * inverse[at(k, j)];
          inverse[at(i, j)] = rest / c[at(i, i)];
          for (let k = 1; k <= j; k++)
            total += (k === j ? 0.5 : 1) * inverse[at(i, j)] * inverse[at(i, k)] * moments[at(j, k)];
        }
        total += Math.log(c[at(i, i)]);
      }
      return -50 * total;
    },
    simulations,
  };
}

const gamma = {
  parameters: { shape: range(0.3, 10), rate: range(0.1, 10) },
  truth: [2, 1.5],
  steps: ['x = rgamma(30, shape, rate)'],
  statistics: { mean: 'mean(x)', logs: 'mean(log(x))' },
  logLik: ([shape, rate], { mean, logs }) =>
    30 * (shape * Math.log(rate) - logGamma(shape) + shape * logs - rate * mean),
  simulations: 5000,
};

const DOSES = count(10).map((i) => (i - 5.5) / 4.5);

export const EXACT_MODELS = {
  normal,
  noisy: {
    ...wideNormal,
    statistics: {
      ...normal.statistics,
      med: 'median(x)',
      low: 'min(x)',
      high: 'max(x)',
      expmean: 'mean(exp(x / 4))',
      ...repeated('noise', 14, () => 'runif(1)'),
    },
  },
  warped: {
    ...wideNormal,
    statistics: {
      ratio: 'exp(mean(x)) / var(x)',
      inverse: '1 / var(x)^2',
      wave: 'sin(3 * mean(x))',
      ...repeated('wild', 3, () => 'rnorm(1) / rnorm(1)'),
    },
    logLik: ([mu, s2], { ratio, inverse }) =>
      normalLogLikelihood(mu, s2, { mean: Math.log(ratio / Math.sqrt(inverse)), var: inverse ** -0.5 }),
  },
  covariance3: covariance(3, 17_000),
  covariance5: covariance(5, 44_000),
  'small count': {
    parameters: { lambda: range(0.01, 5) },
    truth: [0.5],
    steps: ['x = rpois(8, lambda)'],
    statistics: { total: 'sum(x)' },
    logLik: ([lambda], { total }) => total * Math.log(lambda) - 8 * lambda,
    simulations: 2000,
  },
  'two proportions': {
    parameters: { p: range(0.01, 0.99), odds: range(0.1, 50, 'log') },
    truth: [0.25, 3],
    steps: ['a = rbinom(1, 30, p)', 'b = rbinom(1, 30, plogis(qlogis(p) + log(odds)))'],
    statistics: { a: 'a', b: 'b', both: 'a + b' },
    logLik([p, odds], { a, b }) {
      const q = (odds * p) / (1 - p + odds * p);
      return a * Math.log(p) + (30 - a) * Math.log(1 - p) + b * Math.log(q) + (30 - b) * Math.log(1 - q);
    },
    simulations: 5000,
  },
  'count regression': {
    parameters: { a: range(-1, 4), b: range(-2, 2), c: range(-2, 2) },
    truth: [2, 0.6, -0.4],
    steps: ['dose = (1:10 - 5.5) / 4.5', 'y = rpois(10, exp(a + b * dose + c * dose^2))'],
    statistics: repeated('y', 10, (i) => `y[${i}]`),
    logLik: ([a, b, c], observed) =>
      DOSES.reduce((total, dose, i) => {
        const logMean = a + b * dose + c * dose * dose;
        return total + observed[`y${i + 1}`] * logMean - Math.exp(logMean);
      }, 0),
    simulations: 8000,
  },
  'waiting times': {
    parameters: { rate: range(0.001, 1000, 'log') },
    truth: [2],
    steps: ['x = rexp(6, rate)'],
    statistics: { mean: 'mean(x)', longest: 'max(x)', var: 'var(x)' },
    logLik: ([rate], { mean }) => 6 * (Math.log(rate) - rate * mean),
    simulations: 2000,
  },
  gamma,
  'gamma, redundant': {
    ...gamma,
    statistics: { ...gamma.statistics, var: 'var(x)', median: 'median(x)', max: 'max(x)', noise: 'rexp(1)' },
  },
  lognormal: {
    parameters: { mu: range(-3, 5), sigma: range(0.1, 4) },
    truth: [1, 1.5],
    steps: ['x = rlnorm(25, mu, sigma)'],
    statistics: {
      geometric: 'exp(mean(log(x)))',
      spread: 'exp(sd(log(x)))',
      mean: 'mean(x)',
      var: 'var(x)',
      max: 'max(x)',
      median: 'median(x)',
    },
    logLik: ([mu, sigma], { geometric, spread }) =>
      normalLogLikelihood(mu, sigma ** 2, { mean: Math.log(geometric), var: Math.log(spread) ** 2 }, 25),
    simulations: 5000,
  },
  // Like an outbreak that may fizzle: in 40% of runs the data are small and say nothing.
  'two regimes': {
    ...wideNormal,
    steps: ['x = if (runif(1) < 0.4) rexp(40, 20) - 5 else rnorm(40, mu, sqrt(s2))'],
    statistics: { ...normal.statistics, high: 'max(x)', low: 'min(x)' },
    accepts: ({ mean }) => mean > 0,
  },
};

/** An analysis file for data simulated at the model's true parameters, with its exact likelihood. */
export function exactCase(name, seed) {
  const { parameters, truth, steps, statistics, logLik, simulations, accepts = () => true } = EXACT_MODELS[name];
  const file = {
    kind: 'summary-likelihood',
    seed,
    parameters,
    simulator: { kind: 'formula', steps, statistics },
    simulations,
  };
  const simulator = simulatorFor(readModel(readLikelihoodFile(file, name, '.').analysis).model);
  for (const random = new Random(seed, 'observed data'); ; ) {
    const values = simulator.run(Float64Array.from(truth), random).statistics;
    const observed = Object.fromEntries(Object.keys(statistics).map((statistic, j) => [statistic, values[j]]));
    const likelihood = (point) => logLik(point, observed);
    if (accepts(observed))
      return { analysis: { ...file, observed }, truth, likelihood, exact: () => exactFit(parameters, likelihood) };
  }
}
