/** The mean and variance of 40 normal values, whose exact likelihood is known. */
export const NORMAL_ANALYSIS = {
  kind: 'summary-likelihood',
  seed: 1,
  parameters: { mu: { lower: 2, upper: 6 }, s2: { lower: 0.3, upper: 3.5 } },
  constants: { n: 40 },
  simulator: { kind: 'formula', steps: ['x = rnorm(n, mu, sqrt(s2))'], statistics: { mean: 'mean(x)', var: 'var(x)' } },
  observed: { mean: 4.1, var: 1.2 },
  simulations: 5000,
};

/** The exact log-likelihood of NORMAL_ANALYSIS, up to a constant. */
export function normalLogLikelihood(mu, s2, { mean, var: variance } = NORMAL_ANALYSIS.observed, n = 40) {
  return -(n / 2) * Math.log(s2) - ((n - 1) * variance + n * (mean - mu) ** 2) / (2 * s2);
}
