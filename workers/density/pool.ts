import { Random } from '../numerics/random.ts';

export const WEIGHT_SWING = 0.7;

/**
 * A fit's error over the spread of its reweighted refits. Weights of 1 ± a move a fit by a × its sampling error.
 * Mixtures also differ by their starts, which pooling averages away; a trend's refits leave out the choice of its terms
 * and its misfit. Both factors are set so that, on models with exact answers, the reported error is the actual one.
 */
export const POOL_ERROR_PER_SPREAD = 0.85;
export const TREND_ERROR_PER_SPREAD = 1.3 / WEIGHT_SWING;

/**
 * Random row weights, 1 ± a, for one member of a pool: the members' disagreement shows how much the surface depends
 * on the rows drawn. Those of the second member are the opposite of the first's, which measures overfitting.
 */
export function memberWeights(rows: number, seed: number, member: number): Float64Array {
  const signs = new Random(seed, 'member weights', rows, Math.max(1, member));
  const swing = member === 0 ? -WEIGHT_SWING : WEIGHT_SWING;
  return new Float64Array(rows).map(() => (signs.uint32() & 1 ? 1 + swing : 1 - swing));
}
