// Some models give two kinds of outcome for the same parameters, such as an outbreak that takes off and one that
// fizzles. From the uninformative kind, a projection predicts the middle of the fitted rows, which is just where the
// observation projects, so those rows would bury the likelihood under a spike. They are set aside instead, and the
// likelihood is conditional on the observed kind of outcome.
import type { RegimeCut } from '../../shared/likelihood/surface.ts';
import { columnsOf, indices, type Matrix, rowOf, selectRows, thinned } from '../../shared/matrix.ts';
import type { Random } from '../numerics/random.ts';
import { countBelow, descendingOrder, dot, quantileOfSorted, sorted, sum } from '../numerics/summaries.ts';
import { whitened } from '../numerics/whitening.ts';
import { dithered } from './dither.ts';

const SAMPLE_SIZE = 1500;
/** Only rows with much the same parameters are compared: this share, from the middle of the cloud. */
const CENTRAL_SHARE = 0.4;
const LEAST_SHARE = 0.04;
const LEAST_ROWS = 20;
/** The middle third between the two kinds may hold at most this share of the rarer kind's rows. */
const MOST_IN_VALLEY = 0.1;

/** The split into two groups that leaves the least variance, if there is a nearly empty valley between them. */
function valleyOf(ascending: Float64Array): number | undefined {
  const n = ascending.length;
  const least = Math.ceil(Math.max(LEAST_ROWS, LEAST_SHARE * n));
  const total = sum(ascending);
  let [split, bestMerit, below] = [0, 0, 0];
  for (let count = 1; count <= n - least; count++) {
    below += ascending[count - 1]!;
    const merit = count * (n - count) * ((total - below) / (n - count) - below / count) ** 2;
    if (count >= least && merit > bestMerit) [split, bestMerit] = [count, merit];
  }
  if (split === 0) return undefined;
  const [low, high] = [ascending.subarray(0, split), ascending.subarray(split)].map((group) =>
    quantileOfSorted(group, 0.5),
  ) as [number, number];
  const inValley = countBelow(ascending, (low + 2 * high) / 3) - countBelow(ascending, (2 * low + high) / 3);
  return inValley <= MOST_IN_VALLEY * Math.min(split, n - split) ? (low + high) / 2 : undefined;
}

/** A threshold on one statistic that parts the observation's kind of outcome from another, if there is one. */
export function findRegimeCut(
  units: Matrix,
  statistics: Matrix,
  rows: number[],
  observed: Float64Array,
  random: Random,
): RegimeCut | undefined {
  const sample = thinned(rows, SAMPLE_SIZE);
  const white = whitened(selectRows(units, sample));
  const nearness = indices(white.rows).map((i) => -dot(rowOf(white, i), rowOf(white, i)));
  const central = descendingOrder(nearness)
    .slice(0, CENTRAL_SHARE * sample.length)
    .map((i) => sample[i]!);
  for (const [statistic, column] of columnsOf(dithered(selectRows(statistics, central), random)).entries()) {
    const ascending = sorted(column);
    const threshold = valleyOf(ascending);
    if (threshold === undefined) continue;
    const above = observed[statistic]! > threshold;
    const shareBelow = countBelow(ascending, threshold) / ascending.length;
    // A rare kind leaves too few rows to stand on.
    if ((above ? 1 - shareBelow : shareBelow) > 0.15) return { statistic, threshold, above };
  }
  return undefined;
}

/** Whether raw statistics are of the kind of outcome that a surface describes. */
export function inRegime(cuts: readonly RegimeCut[], statistics: Float64Array): boolean {
  return cuts.every(({ statistic, threshold, above }) => statistics[statistic]! > threshold === above);
}
