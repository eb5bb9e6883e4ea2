import { Random } from '../numerics/random.ts';

export const WEIGHT_SWING = 0.7;

/** A refit with weights 1 ± a moves by about a × the sampling error, and members differ by their random starts as well. */
export const POOL_ERROR_PER_SPREAD = 0.85;

/**
 * Row weights for one member of a pool. Members come in pairs with opposite random weights, 1 ± a: each pair uses every
 * row equally, while the members' disagreement shows how much the surface depends on the rows drawn.
 */
export function memberWeights(rows: number, seed: number, member: number): Float64Array {
  const signs = new Random(seed, 'member weights', rows, member >> 1);
  const swing = member % 2 ? WEIGHT_SWING : -WEIGHT_SWING;
  return new Float64Array(rows).map(() => (signs.uint32() & 1 ? 1 + swing : 1 - swing));
}
