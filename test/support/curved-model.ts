import { Random } from '../../workers/numerics/random.ts';
import { mean, variance } from '../../workers/numerics/summaries.ts';
import { exactFit } from './exact-intervals.ts';
import { normalLogLikelihood } from './normal-model.ts';

const SIZE = 12;

/**
 * A small normal sample, seen through statistics whose cloud at any parameter values is a wave. No transformation of
 * one statistic at a time straightens it, yet the two determine the exact likelihood.
 */
export function curvedCase(seed) {
  const random = new Random(seed, 'observed data');
  const x = Array.from({ length: SIZE }, () => 4 + random.normal());
  const sufficient = { mean: mean(x), var: variance(x) };
  const parameters = { mu: { lower: 2, upper: 6 }, s2: { lower: 0.1, upper: 8, scale: 'log' } };
  const likelihood = ([mu, s2]) => normalLogLikelihood(mu, s2, sufficient, SIZE);
  const analysis = {
    kind: 'summary-likelihood',
    seed,
    parameters,
    simulator: {
      kind: 'formula',
      steps: [`x = rnorm(${SIZE}, mu, sqrt(s2))`],
      statistics: { mean: 'mean(x)', wave: 'log(var(x)) + 1.5 * sin(5 * mean(x))' },
    },
    observed: { mean: sufficient.mean, wave: Math.log(sufficient.var) + 1.5 * Math.sin(5 * sufficient.mean) },
    simulations: 5000,
  };
  return { analysis, likelihood, exact: () => exactFit(parameters, likelihood) };
}
