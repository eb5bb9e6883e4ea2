import { columnOf, type Matrix, thinned } from '../../shared/matrix.ts';
import type { Random } from '../numerics/random.ts';
import { countBelow, sorted } from '../numerics/summaries.ts';

/** A statistic counts as discrete when, in a sample of this size, each value occurs several times on average. */
const SAMPLE_SIZE = 600;
const LEAST_REPEATS = 4;

/**
 * Spreads each value of a discrete statistic evenly over the gap to its nearest neighbour. A mixture would otherwise
 * put a spike on each value. The density at the middle of a gap is then proportional to that value's probability.
 */
export function dithered(statistics: Matrix, random: Random): Matrix {
  const { rows, columns } = statistics;
  const values = statistics.values.slice();
  for (let j = 0; j < columns; j++) {
    const column = columnOf(statistics, j);
    const sample = thinned(column, SAMPLE_SIZE);
    if (new Set(sample).size * LEAST_REPEATS > sample.length) continue;
    const distinct = sorted([...new Set(column)]);
    const gaps = distinct.map((value, k) =>
      Math.min(value - (distinct[k - 1] ?? -Infinity), (distinct[k + 1] ?? Infinity) - value),
    );
    for (let i = 0; i < rows; i++)
      values[i * columns + j]! += gaps[countBelow(distinct, column[i]!)]! * (random.uniform() - 0.5);
  }
  return { rows, columns, values };
}
